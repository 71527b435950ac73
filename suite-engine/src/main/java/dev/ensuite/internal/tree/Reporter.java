package dev.ensuite.internal.tree;

import dev.ensuite.internal.output.OutputBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Hears what happens to one suite, test or subtest: either {@link #skipped}, or {@link #started}
 * and then {@link #finished}. Different reporters are called from different threads.
 */
public interface Reporter {
  /** Tells nobody. */
  Reporter SILENT = new Reporter() {};

  /**
   * How a scope ended.
   *
   * @param failures its own, without its children's
   * @param skip why it gave up, if it did
   * @param output what it printed or logged that is still to be shown
   * @param flaky whether it has passed after a failure
   */
  record Ending(
      List<Throwable> failures,
      @Nullable Throwable skip,
      @Nullable OutputBuffer output,
      boolean flaky) {
    public boolean isPlain() {
      return failures.isEmpty() && skip == null && output == null;
    }
  }

  /** Returns the reporter for a subtest that is about to start or be skipped. */
  default Reporter subtest(String name, boolean isGroup) {
    return this;
  }

  /** Returns the reporter for a test's later run, under {@code ensuite.repeat}. */
  default Reporter repetition(int number) {
    return this;
  }

  default void skipped(String reason) {}

  default void started() {}

  default void finished(Ending ending) {}
}
