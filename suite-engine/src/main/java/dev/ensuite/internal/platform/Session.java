package dev.ensuite.internal.platform;

import dev.ensuite.internal.config.Settings;
import dev.ensuite.internal.config.Warnings;
import dev.ensuite.internal.hosted.Host;
import dev.ensuite.internal.run.Keeper;
import dev.ensuite.internal.run.Run;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.junit.platform.engine.ConfigurationParameters;
import org.junit.platform.engine.UniqueId;
import org.junit.platform.launcher.TestIdentifier;

/**
 * What lasts for one launcher session: the run, which starts with the first suite, and what a rerun
 * needs to know of earlier attempts.
 */
public final class Session {
  // The Platform gives an engine no handle on the session before 1.13. So the engine leaves a slot
  // here while it announces its start, and the session's listener, called on this thread, fills it.
  private static final ThreadLocal<AtomicReference<@Nullable Session>> SLOT = new ThreadLocal<>();

  // Whether each ensuite.run pattern has matched in this JVM. Tools discover class by class.
  private static final Map<String, Boolean> PATTERNS = new ConcurrentHashMap<>();

  // The container that a launcher last started on this thread, by which the Jupiter bridge finds
  // its run.
  private static final ThreadLocal<Started> STARTED = new ThreadLocal<>();

  private record Started(
      UniqueId id, WeakReference<Session> session, ConfigurationParameters parameters) {}

  private static final ThreadLocal<@Nullable Keeper> KEEPER = new ThreadLocal<>();

  final Attempts attempts = new Attempts();

  private final @Nullable Keeper keeper = KEEPER.get();

  /** By the id of a hosted class: who is to hear of its containers that end with a throwable. */
  private final Map<String, BiConsumer<UniqueId, Throwable>> listeners = new ConcurrentHashMap<>();

  // Guarded by this.
  private final List<Throwable> ofClosedRuns = new ArrayList<>();
  private @Nullable Run run;
  private @Nullable Host host;
  private @Nullable Consumer<List<Throwable>> carrier;

  /** Opens a launcher session whose runs keep their servers and applications there. */
  public static <V> V keepingWith(Keeper keeper, Supplier<V> opening) {
    KEEPER.set(keeper);
    try {
      return opening.get();
    } finally {
      KEEPER.remove();
    }
  }

  static Settings settings(ConfigurationParameters parameters) {
    return new Settings(parameters::get, parameters.keySet());
  }

  /** Returns the session whose launcher hears the announcement, or null without a launcher. */
  static @Nullable Session hearing(Runnable announcement) {
    AtomicReference<@Nullable Session> slot = new AtomicReference<>();
    SLOT.set(slot);
    try {
      announcement.run();
    } finally {
      SLOT.remove();
    }
    return slot.get();
  }

  void answer() {
    AtomicReference<@Nullable Session> slot = SLOT.get();
    if (slot != null) {
      slot.compareAndSet(null, this);
    }
  }

  void noteStart(UniqueId container, ConfigurationParameters parameters) {
    STARTED.set(new Started(container, new WeakReference<>(this), parameters));
  }

  /** Returns the session of another engine's container that has just started, if it has one. */
  public static @Nullable Session of(String containerId) {
    Started started = STARTED.get();
    return started != null && started.id.toString().equals(containerId)
        ? started.session.get()
        : null;
  }

  /**
   * Returns the host for the container that has just started on this thread. Its own settings may
   * be more than the launcher's, as under a Platform suite.
   */
  public synchronized Host host(Function<String, Optional<String>> config) {
    Started started = STARTED.get();
    Run current =
        run(new Settings(config, started == null ? Set.of() : started.parameters.keySet()));
    host = host == null ? new Host(current) : host;
    return host;
  }

  /**
   * Tells the listener of containers below this one, which no extension hears of. Null stops it.
   */
  public void listen(String containerId, @Nullable BiConsumer<UniqueId, Throwable> listener) {
    listeners.compute(containerId, (id, old) -> listener);
  }

  void noteEnd(TestIdentifier node, Throwable thrown) {
    UniqueId above = node.getUniqueIdObject();
    while (node.isContainer() && above.getSegments().size() > 1) {
      above = above.removeLastSegment();
      BiConsumer<UniqueId, Throwable> listener = listeners.get(above.toString());
      if (listener != null) {
        listener.accept(node.getUniqueIdObject(), thrown);
        return;
      }
    }
  }

  static void noteRunPattern(String pattern, boolean matched) {
    PATTERNS.merge(pattern, matched, Boolean::logicalOr);
  }

  /** What is shared starts anew if it was built on settings that no longer hold. */
  synchronized Run run(Settings settings) {
    if (run != null && !(run.configure(settings) && (keeper == null || keeper.serves(settings)))) {
      ofClosedRuns.addAll(run.close());
      run = null;
      host = null;
    }
    if (run == null) {
      run = keeper == null ? new Run(settings, true) : keeper.newRun(settings);
    }
    return run;
  }

  /** Returns the runs' own failures since the last call. */
  synchronized List<Throwable> takeFailures() {
    List<Throwable> failures = new ArrayList<>(ofClosedRuns);
    ofClosedRuns.clear();
    failures.addAll(run == null ? List.of() : run.takeFailures());
    return failures;
  }

  /** Says how failures can be put on a test for as long as the plan is executing. */
  synchronized void carryWith(Consumer<List<Throwable>> reporter) {
    carrier = reporter;
  }

  /** Ends the run now, if a test can still carry its failures. */
  synchronized void closeInPlan() {
    if (carrier != null) {
      carrier.accept(close());
      carrier = null;
    }
  }

  /** Returns the failures that nobody has reported yet. */
  synchronized List<Throwable> close() {
    for (Map.Entry<String, Boolean> pattern : PATTERNS.entrySet()) {
      if (!pattern.getValue()) {
        Warnings.once(
            Settings.RUN + "=" + pattern.getKey() + " matches no test here, so no suite ran.");
      }
    }
    ofClosedRuns.addAll(run == null ? List.of() : run.close());
    List<Throwable> failures = takeFailures();
    run = null;
    host = null;
    return failures;
  }
}
