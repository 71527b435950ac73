package dev.ensuite.internal.subtest;

import dev.ensuite.Outcome;
import dev.ensuite.TestStats;
import dev.ensuite.internal.config.Mistake;
import dev.ensuite.internal.failure.Untrusted;
import dev.ensuite.internal.tree.Results;
import java.util.List;
import org.opentest4j.AssertionFailedError;
import org.opentest4j.TestAbortedException;

/** A test with {@code fails}, which its subtests share. Safe on any thread. */
final class KnownFailure {
  private final String reason;
  private volatile boolean seen;

  KnownFailure(String reason) {
    this.reason = reason;
  }

  /**
   * Turns a scope's failures into a skip, and returns whether it did. Only what a body has caused
   * counts: not a mistake, a broken set-up, or a teardown that does more than find a fault.
   *
   * @param beforeTeardown how many of the failures came before the teardown
   */
  boolean excuse(Results results, int beforeTeardown) {
    List<Throwable> failures = results.failures();
    for (int i = 0; i < failures.size(); i++) {
      Throwable failure = failures.get(i);
      if (failure instanceof Mistake
          || (i >= beforeTeardown && !(failure instanceof AssertionError))) {
        return false;
      }
    }
    if (failures.isEmpty()) {
      return false;
    }
    seen = true;
    TestAbortedException skip = new TestAbortedException(skipReason(), failures.get(0));
    skip.setStackTrace(Untrusted.frames(failures.get(0)));
    results.excuse(failures, skipReason(), skip);
    return true;
  }

  /** Judges the test itself, when all of its subtests have ended. */
  void judge(Results test, boolean ranWhole) {
    if (test.outcome() != Outcome.PASSED) {
      return;
    }
    if (seen) {
      test.excuse(List.of(), skipReason(), null);
    } else if (ranWhole && hasPassingLeaf(test)) {
      Throwable passed =
          new AssertionFailedError(
              test.path()
                  + " passed, but is marked as a known failure: "
                  + reason
                  + ". Remove 'fails' from its @Test.");
      passed.setStackTrace(new StackTraceElement[0]);
      test.amend(passed);
    }
  }

  private static boolean hasPassingLeaf(TestStats stats) {
    return stats.subtests().isEmpty()
        ? stats.outcome() == Outcome.PASSED
        : stats.subtests().stream().anyMatch(KnownFailure::hasPassingLeaf);
  }

  private String skipReason() {
    return "known failure: " + reason;
  }
}
