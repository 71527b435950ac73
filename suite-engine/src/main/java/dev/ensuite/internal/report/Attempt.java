package dev.ensuite.internal.report;

import dev.ensuite.HookTime;
import dev.ensuite.Outcome;
import dev.ensuite.internal.config.RerunCommand;
import dev.ensuite.internal.failure.StandIns;
import dev.ensuite.internal.suite.Siblings;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * One execution of a suite, or a run's own record.
 *
 * @param run tells the runs of a report apart
 * @param scopes the suite first, and each scope after its parent
 */
record Attempt(
    String run, Instant start, List<Entry> scopes, List<HookTotal> hooks, List<Started> starts) {
  private static final int MAX_TEXT = 64 * 1024;

  /** Times are microseconds from the attempt's start. Absent texts are empty. */
  record Entry(
      String name,
      int parent,
      Outcome outcome,
      long start,
      long bodyStart,
      long bodyEnd,
      long end,
      String skipReason,
      List<String> failures,
      boolean flaky,
      List<String> earlierFailures,
      String output,
      String rerun) {}

  record HookTotal(String helper, String hook, long calls, long micros) {}

  record Started(String kind, String name, String reason, long from, long to) {}

  /** A run's own record takes its starts. */
  static Attempt ofRun(String run, Recorded root, Starts starts) {
    // The run's own scope counts as begun only when it is torn down.
    Builder builder = new Builder("", starts.earliest(root.start()), starts);
    builder.add(root, -1);
    return builder.build(run, starts.takeAll());
  }

  /** {@code className} is empty where there is no command to rerun a scope. */
  static Attempt of(String run, String className, Recorded root, Starts starts) {
    Builder builder = new Builder(className, root.start(), starts);
    builder.add(root, -1);
    return builder.build(run, List.of());
  }

  private static final class Builder {
    final List<Entry> scopes = new ArrayList<>();
    final Map<List<String>, HookTotal> hooks = new LinkedHashMap<>();
    private final String className;
    private final Instant origin;

    private final Starts starts;

    Builder(String className, Instant origin, Starts starts) {
      this.starts = starts;
      this.className = className;
      this.origin = origin;
    }

    Attempt build(String run, List<Starts.Start> own) {
      return new Attempt(
          run,
          origin,
          scopes,
          List.copyOf(hooks.values()),
          own.stream()
              .map(
                  it ->
                      new Started(
                          it.kind(),
                          cut(it.name()),
                          cut(it.reason()),
                          micros(it.from()),
                          micros(it.to())))
              .toList());
    }

    void add(Recorded scope, int parent) {
      int index = scopes.size();
      List<String> failures = scope.failures().stream().map(Attempt::trace).toList();
      List<String> earlier = scope.earlierFailures().stream().map(Attempt::trace).toList();
      String rerun =
          (failures.isEmpty() && earlier.isEmpty()) || className.isEmpty()
              ? ""
              : RerunCommand.of(className, scope.path());
      scopes.add(
          new Entry(
              Siblings.repetition(scope.name(), scope.repetition()),
              parent,
              scope.outcome(),
              micros(scope.start()),
              micros(scope.bodyStart()),
              micros(scope.bodyEnd()),
              micros(scope.end()),
              cut(scope.skipReason().orElse("")),
              failures,
              scope.failedEarlier() && scope.outcome() == Outcome.PASSED,
              earlier,
              cut(scope.transcript()),
              rerun));
      // A hook may run those of other helpers, whose time is not its own.
      Deque<HookTime> outermost = new ArrayDeque<>();
      for (HookTime call :
          Stream.concat(scope.hookTimes().stream(), scope.cleanupTimes().stream())
              .sorted(Comparator.comparing(it -> it.start().plus(it.duration())))
              .toList()) {
        Duration own = starts.ownTimeOf(call);
        while (!outermost.isEmpty() && outermost.peek().start().isAfter(call.start())) {
          own = own.minus(starts.ownTimeOf(outermost.pop()));
        }
        outermost.push(call);
        hooks.merge(
            List.of(call.helper(), call.hook()),
            new HookTotal(call.helper(), call.hook(), 1, Math.max(0, own.toNanos() / 1000)),
            (a, b) -> new HookTotal(a.helper, a.hook, a.calls + 1, a.micros + b.micros));
      }
      scope.subtests().forEach(subtest -> add((Recorded) subtest, index));
    }

    private long micros(Instant time) {
      return Math.max(0, ChronoUnit.MICROS.between(origin, time));
    }
  }

  private static String trace(Throwable failure) {
    return cut(StandIns.trace(failure));
  }

  private static String cut(String text) {
    int extra = text.length() - MAX_TEXT;
    return extra <= 0
        ? text
        : text.substring(0, MAX_TEXT / 2)
            + "\n[Ensuite cut "
            + extra
            + " characters here]\n"
            + text.substring(MAX_TEXT / 2 + extra);
  }
}
