package dev.ensuite.helpers.expect;

import dev.ensuite.Action;
import dev.ensuite.Condition;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.kit.internal.Skips;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.Callable;

/** One wait of {@code eventually} or {@code never}. */
final class Polling {
  // Ending just before the deadline reports the last failure, and not a bare timeout.
  private static final Duration MARGIN = Duration.ofMillis(50);
  private static final long LONGEST_PAUSE_MILLIS = 20;

  private final TestScope scope;
  private final Duration time;
  private final long start = System.nanoTime();
  private int attempts;

  Polling(TestScope scope, Duration time) {
    if (time.isNegative()) {
      throw new IllegalArgumentException("The time to wait is negative: " + time);
    }
    this.scope = scope;
    this.time = time;
  }

  void until(Action assertion) {
    try (Cutoff cutoff = new Cutoff(time)) {
      until(assertion, cutoff);
    }
  }

  private void until(Action assertion, Cutoff cutoff) {
    Throwable last = null;
    do {
      int failures = scope.stats().failures().size();
      Throwable thrown = null;
      boolean cut;
      cutoff.begin();
      try {
        call(
            () -> {
              assertion.run();
              return true;
            });
      } catch (Exception | AssertionError e) {
        thrown = e;
      } finally {
        cut = cutoff.end();
      }
      if (cut) {
        throw new AssertionError(
            "The condition was still running at the limit of "
                + time.toMillis()
                + " ms, and was interrupted."
                + (last == null ? "" : " The last failure: " + last),
            last == null ? thrown : last);
      } else if (thrown == null) {
        return;
      } else if (thrown instanceof InterruptedException) {
        Thread.currentThread().interrupt();
        last = last == null ? thrown : last;
      } else {
        Skips.rethrowIfSkip(thrown);
        if (thrown instanceof RuntimeException fatal
            && scope.stats().failures().size() > failures) {
          throw fatal;
        }
        last = thrown;
      }
    } while (pause());
    throw new AssertionError(
        "Still failing after " + progress() + ". The last failure: " + last, last);
  }

  void watch(Condition condition) {
    do {
      boolean holds;
      try {
        holds = call(condition::holds);
      } catch (RuntimeException e) {
        throw e;
      } catch (Exception e) {
        throw new AssertionError("The condition threw " + e, e);
      }
      if (holds) {
        throw new AssertionError(
            "The condition should never hold, but did after " + elapsed().toMillis() + " ms");
      }
    } while (pause());
    if (!timeIsUp()) {
      throw new AssertionError(
          "The condition was to be watched for "
              + time.toMillis()
              + " ms, but that ended after "
              + progress());
    }
  }

  private boolean call(Callable<Boolean> attempt) throws Exception {
    attempts++;
    return scope.context().wrapCallable(attempt).call();
  }

  /** Returns whether there is time for another attempt. */
  private boolean pause() {
    if (timeIsUp()
        || scope.deadline().filter(end -> Instant.now().plus(MARGIN).isAfter(end)).isPresent()) {
      return false;
    }
    try {
      Thread.sleep(Math.min(attempts, LONGEST_PAUSE_MILLIS));
      return true;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }

  private Duration elapsed() {
    return Duration.ofNanos(System.nanoTime() - start);
  }

  private boolean timeIsUp() {
    return elapsed().compareTo(time) >= 0;
  }

  private String progress() {
    String cut =
        Thread.currentThread().isInterrupted() ? ", at an interrupt" : ", at the test's deadline";
    return elapsed().toMillis() + " ms and " + attempts + " attempts" + (timeIsUp() ? "" : cut);
  }
}
