package dev.ensuite.helpers.services.spi;

import dev.ensuite.Key;
import dev.ensuite.TestScope;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;

/**
 * How long to wait for something whose end no server can announce. The setting {@code
 * ensuite.patience} multiplies every such limit, for a slow machine. Immutable.
 */
public final class Patience {
  private static final String SETTING = "ensuite.patience";
  private static final int MOST = 1000;
  private static final long FIRST_PAUSE_NANOS = 100_000;
  private static final long LONGEST_PAUSE_NANOS = 10_000_000;
  private static final Key<Double> FACTOR = Key.named("patience");

  // One for each run that has a helper. Much of the waiting is on threads that have no scope.
  private static final Queue<Double> FACTORS = new ConcurrentLinkedQueue<>();

  private final long millis;

  private Patience(long millis) {
    this.millis = millis;
  }

  /** Returns a limit that is this long unless the setting stretches it. */
  public static Patience ofMillis(long millis) {
    return new Patience(millis);
  }

  /** Reads the run's setting, which then holds until the run ends. */
  static double read(TestScope t) {
    return t.shared(
        FACTOR,
        run -> {
          Double factor = parse(run.config(SETTING).orElse("").strip());
          FACTORS.add(factor);
          run.cleanupLast(() -> FACTORS.remove(factor));
          return factor;
        });
  }

  private static double parse(String value) {
    double factor =
        value.isEmpty() ? 1 : value.matches("\\d{1,4}(\\.\\d+)?") ? Double.parseDouble(value) : 0;
    if (factor <= 0 || factor > MOST) {
      throw new IllegalArgumentException(
          "The setting "
              + SETTING
              + " is "
              + Messages.quoted(value)
              + ". It accepts a factor above 0 and up to "
              + MOST
              + ", such as 3.");
    }
    return factor;
  }

  /** Returns the limit as the setting has stretched it. */
  public Duration duration() {
    return times(FACTORS.stream().max(Double::compare).orElse(1.0));
  }

  private Duration times(double factor) {
    return Duration.ofMillis(Math.max(1, Math.round(millis * factor)));
  }

  /** Starts a wait. */
  public Limit start() {
    return new Limit(duration());
  }

  Limit start(TestScope t) {
    return new Limit(times(read(t)));
  }

  /** Returns two sentences: that something has not happened in time, and how to wait longer. */
  public String ranOut(String what) {
    return start().ranOut(what);
  }

  /** One wait, on one thread. */
  public static final class Limit {
    private final Duration length;
    private final long start = System.nanoTime();
    private long pause = FIRST_PAUSE_NANOS;

    private Limit(Duration length) {
      this.length = length;
    }

    /** Returns whether the time is up. */
    public boolean isOver() {
      return System.nanoTime() - start >= length.toNanos();
    }

    /** Pauses before another look, longer each time. Returns false at once if the time is up. */
    public boolean pause() {
      if (isOver()) {
        return false;
      }
      boolean interrupted = Thread.interrupted();
      LockSupport.parkNanos(pause);
      pause = Math.min(LONGEST_PAUSE_NANOS, pause + pause / 4);
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
      return true;
    }

    String ranOut(String what) {
      return what
          + " within "
          + BigDecimal.valueOf(length.toMillis(), 3).stripTrailingZeros().toPlainString()
          + " s. The setting "
          + SETTING
          + " multiplies this limit.";
    }
  }
}
