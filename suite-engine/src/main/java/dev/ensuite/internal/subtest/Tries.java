package dev.ensuite.internal.subtest;

import static java.util.Objects.requireNonNull;

import dev.ensuite.internal.failure.Messages;
import dev.ensuite.internal.output.OutputBuffer;
import dev.ensuite.internal.tree.Reporter;
import dev.ensuite.internal.tree.Results;
import dev.ensuite.internal.tree.ScopeNode;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What lasts across the tries of one test or subtest. Only its strand's thread touches it. */
final class Tries {
  private final int allowed;
  private final Supplier<Reporter> announce;
  private @Nullable Reporter reporter;
  private int number = 1;
  private @Nullable Results latest;
  private @Nullable Results earlier;
  private @Nullable OutputBuffer earlierOutput;
  private boolean excused;

  /**
   * {@code earlier} is how it did in an earlier try of its group, if there was one. The reporter is
   * made when it is first needed.
   */
  Tries(int retries, @Nullable Results earlier, Supplier<Reporter> announce) {
    this.allowed = retries + 1;
    this.earlier = earlier;
    this.announce = announce;
  }

  Reporter reporter() {
    if (reporter == null) {
      reporter = announce.get();
    }
    return reporter;
  }

  boolean isFirst() {
    return number == 1;
  }

  boolean hasMore() {
    return number < allowed;
  }

  @Nullable Results earlier() {
    return earlier;
  }

  /** Puts a new try's results among the parent's subtests, in the place of the last try's. */
  void add(Results results, Results parent) {
    if (latest == null) {
      parent.addSubtest(results);
    } else {
      parent.replaceSubtest(latest, results);
      results.setRepetition(latest.repetition());
    }
    if (earlier != null) {
      results.follow(earlier);
    }
    latest = results;
  }

  /** Notes that a try has failed, and that another follows. Its output goes on to that one. */
  void retryAfter(Reporter.Ending ending, @Nullable OutputBuffer ofSubtests) {
    Results failed = requireNonNull(latest);
    OutputBuffer output = new OutputBuffer();
    Stream.of(ending.output(), ofSubtests)
        .filter(Objects::nonNull)
        .forEach(part -> part.copyTo(output));
    for (Throwable failure : ending.failures()) {
      output.text(
          false, Messages.withTrace(failed.path() + " failed:", failure) + System.lineSeparator());
    }
    number++;
    output.text(
        false,
        failed.path() + " runs again: try " + number + " of " + allowed + System.lineSeparator());
    earlier = failed;
    earlierOutput = output;
  }

  void showEarlierOutput(ScopeNode next) {
    if (earlierOutput != null) {
      earlierOutput.copyTo(next.output());
      earlierOutput = null;
    }
  }

  void markExcused() {
    excused = true;
  }

  /** Whether the last try failed, be it a known failure. */
  boolean failed() {
    return excused || requireNonNull(latest).failed();
  }
}
