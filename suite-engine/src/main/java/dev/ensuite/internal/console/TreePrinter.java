package dev.ensuite.internal.console;

import static java.util.Objects.requireNonNull;

import dev.ensuite.internal.failure.StandIns;
import dev.ensuite.internal.platform.Events;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.UniqueId;
import org.junit.platform.engine.reporting.ReportEntry;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.TestPlan;

/** Prints each test as it ends, under its suite and groups, and then the failures and totals. */
public final class TreePrinter implements TestExecutionListener {
  private record Failure(String path, Throwable cause) {}

  private final PrintStream out;
  private final long began = System.nanoTime();

  // All guarded by this.
  private final Map<UniqueId, Long> starts = new HashMap<>();
  private final List<Failure> failures = new ArrayList<>();
  private List<TestIdentifier> headings = List.of();
  private @Nullable TestPlan plan;
  private final Set<UniqueId> flaky = new HashSet<>();
  private int passed;
  private int passedOnRetry;
  private int skipped;

  public TreePrinter(PrintStream out) {
    this.out = out;
  }

  @Override
  public synchronized void testPlanExecutionStarted(TestPlan started) {
    plan = started;
  }

  @Override
  public synchronized void executionStarted(TestIdentifier node) {
    starts.put(node.getUniqueIdObject(), System.nanoTime());
  }

  @Override
  public synchronized void reportingEntryPublished(TestIdentifier node, ReportEntry entry) {
    if (entry.getKeyValuePairs().containsKey(Events.FLAKY)) {
      flaky.add(node.getUniqueIdObject());
    }
  }

  @Override
  public synchronized void executionSkipped(TestIdentifier node, String reason) {
    skipped++;
    print(node, "SKIP", reason);
  }

  @Override
  public synchronized void executionFinished(TestIdentifier node, TestExecutionResult result) {
    String time = since(Objects.requireNonNullElse(starts.remove(node.getUniqueIdObject()), began));
    if (result.getStatus() == TestExecutionResult.Status.FAILED) {
      StringJoiner path = new StringJoiner("/");
      ancestors(node).forEach(above -> path.add(above.getDisplayName()));
      fail(path.add(node.getDisplayName()).toString(), result.getThrowable().orElseThrow());
      print(node, "FAIL", time);
    } else if (result.getStatus() == TestExecutionResult.Status.ABORTED) {
      executionSkipped(node, result.getThrowable().map(Throwable::getMessage).orElse("aborted"));
    } else if (flaky.contains(node.getUniqueIdObject())) {
      passedOnRetry += node.isTest() ? 1 : 0;
      print(node, "FLAKY", time);
    } else if (node.isTest()) {
      passed++;
      print(node, "ok  ", time);
    }
  }

  public synchronized void fail(String path, Throwable cause) {
    failures.add(new Failure(path, cause));
  }

  /** Parallel branches take turns, so a heading is repeated when its branch goes on. */
  private void print(TestIdentifier node, String outcome, String detail) {
    List<TestIdentifier> above = ancestors(node);
    boolean same = true;
    for (int i = 0; i < above.size(); i++) {
      same &= i < headings.size() && headings.get(i).equals(above.get(i));
      if (!same) {
        out.println("  ".repeat(i) + above.get(i).getDisplayName());
      }
    }
    headings = above;
    out.println(
        "  ".repeat(above.size()) + outcome + " " + node.getDisplayName() + " (" + detail + ")");
  }

  /** From the suite down. */
  private List<TestIdentifier> ancestors(TestIdentifier node) {
    List<TestIdentifier> above = new ArrayList<>();
    Optional<TestIdentifier> next = requireNonNull(plan).getParent(node);
    while (next.isPresent() && next.get().getParentId().isPresent()) {
      above.add(0, next.get());
      next = plan.getParent(next.get());
    }
    return above;
  }

  public synchronized int failed() {
    return failures.size();
  }

  public synchronized int total() {
    return passed + passedOnRetry + skipped + failed();
  }

  /** Returns the failures, and then the line of totals. */
  public synchronized String summary() {
    StringBuilder text = new StringBuilder();
    String newLine = System.lineSeparator();
    for (Failure failure : failures) {
      text.append(newLine).append("FAIL ").append(failure.path).append(newLine);
      text.append(StandIns.trace(failure.cause));
    }
    return text
        + newLine
        + passed
        + " passed, "
        + (flaky.isEmpty() ? "" : Math.max(1, passedOnRetry) + " flaky, ")
        + failed()
        + " failed, "
        + skipped
        + " skipped in "
        + since(began);
  }

  private static String since(long start) {
    long millis = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start);
    return millis < 1000 ? millis + " ms" : String.format(Locale.ROOT, "%.1f s", millis / 1000.0);
  }
}
