package dev.ensuite.internal.platform;

import dev.ensuite.internal.config.Settings;
import dev.ensuite.internal.config.Warnings;
import dev.ensuite.internal.scope.Run;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.junit.platform.engine.ConfigurationParameters;
import org.junit.platform.engine.UniqueId;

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

  final Attempts attempts = new Attempts();
  private @Nullable Run run;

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

  /**
   * Returns the run for another engine's container that has just started, or null without a
   * launcher.
   */
  public static @Nullable Run runOf(String containerId) {
    Started started = STARTED.get();
    Session session =
        started != null && started.id.toString().equals(containerId) ? started.session.get() : null;
    return started == null || session == null ? null : session.run(started.parameters);
  }

  static void noteRunPattern(String pattern, boolean matched) {
    PATTERNS.merge(pattern, matched, Boolean::logicalOr);
  }

  synchronized Run run(ConfigurationParameters parameters) {
    if (run == null) {
      run = new Run(EnsuiteEngine.settings(parameters), true);
    }
    return run;
  }

  /** Returns the failures that nobody has reported yet. */
  synchronized List<Throwable> close() {
    for (Map.Entry<String, Boolean> pattern : PATTERNS.entrySet()) {
      if (!pattern.getValue()) {
        Warnings.once(
            Settings.RUN + "=" + pattern.getKey() + " matches no test here, so no suite ran.");
      }
    }
    return run == null ? List.of() : run.close();
  }
}
