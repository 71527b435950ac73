package dev.ensuite.internal.time;

import dev.ensuite.internal.config.Durations;
import dev.ensuite.internal.failure.Failures;
import dev.ensuite.internal.tree.Results;
import dev.ensuite.internal.tree.ScopeExit;
import dev.ensuite.internal.tree.ScopeNode;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The time allowed for a test with its subtests, for a suite hook or for a step of teardown. */
public final class Budget {
  private static final long TEARDOWN_NANOS_WHEN_ABORTED = TimeUnit.SECONDS.toNanos(5);

  private final ScopeNode owner;
  private final Stop stop;
  private final @Nullable Duration limit;
  private final Object doing;
  private final boolean teardown;

  // All guarded by this. The clock runs while any of the budget's scopes holds a slot.
  private int running = 1;
  private long since = System.nanoTime();
  private long spent;
  private @Nullable Throwable failure;

  /**
   * The text of {@code doing} completes a sentence, as in " in beforeSuite of Postgres db", or is
   * empty.
   */
  public Budget(
      ScopeNode owner, Stop stop, @Nullable Duration limit, Object doing, boolean teardown) {
    this.owner = owner;
    this.stop = stop;
    this.limit = limit;
    this.doing = doing;
    this.teardown = teardown;
  }

  /** Whether timeouts are off for a debugger. Asking loads JMX, so it waits for a deadline. */
  public static boolean debugging() {
    return Debugger.ATTACHED;
  }

  public synchronized void resume() {
    if (running++ == 0) {
      since = System.nanoTime();
    }
  }

  public synchronized void pause() {
    if (--running == 0) {
      spent += System.nanoTime() - since;
    }
  }

  private long used(long now) {
    return running == 0 ? spent : spent + now - since;
  }

  public synchronized Optional<Instant> deadline() {
    long now = System.nanoTime();
    return limit == null || debugging()
        ? Optional.empty()
        : Optional.of(Results.instant(now + limit.toNanos() - used(now)));
  }

  public synchronized boolean isOver() {
    long used = used(System.nanoTime());
    if (stop.abortReason() != null && (!teardown || used > TEARDOWN_NANOS_WHEN_ABORTED)) {
      return true;
    }
    return limit != null && used > limit.toNanos() && !debugging();
  }

  /** Fails the owner the first time, and returns that failure every time. */
  public synchronized Throwable blameOwner(String detail, StackTraceElement[] where) {
    if (failure == null) {
      failure = Failures.stuck(owner + " " + expiry() + detail, where);
      owner.fail(failure);
    }
    return failure;
  }

  /** Like {@link #blameOwner}, and returns what unwinds the code that has run out of time. */
  public ScopeExit exit(StackTraceElement[] where) {
    return owner.exit(blameOwner("", where));
  }

  public boolean isOwnedBy(ScopeNode scope) {
    return owner == scope;
  }

  public String expiry() {
    String aborted = stop.abortReason();
    if (aborted != null || limit == null) {
      return "was stopped" + doing + ", because " + aborted;
    }
    return "timed out after " + Durations.format(limit) + doing;
  }

  private static final class Debugger {
    static final boolean ATTACHED = detect();

    private static boolean detect() {
      try {
        return ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
            .anyMatch(
                argument ->
                    argument.startsWith("-agentlib:jdwp") || argument.startsWith("-Xrunjdwp"));
      } catch (LinkageError e) {
        return false; // a module path without java.management
      }
    }
  }
}
