package dev.ensuite.internal.tree;

import dev.ensuite.HookTime;
import dev.ensuite.Outcome;
import dev.ensuite.TestStats;
import dev.ensuite.internal.config.NamePattern;
import dev.ensuite.internal.failure.Untrusted;
import dev.ensuite.internal.report.Recorded;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What happened in one scope. It outlives the scope, and holds on to nothing of it. */
public final class Results implements Recorded {
  /** Stands for a hook's name in the time of a cleanup. */
  public static final String CLEANUP = "cleanup";

  // One clock for all, so that a change of the wall clock cannot reorder events.
  @SuppressWarnings("TimeInStaticInitializer")
  private static final Instant ORIGIN = Instant.now();

  private static final long ORIGIN_NANOS = System.nanoTime();
  private static final long UNSET = Long.MIN_VALUE;

  private record Timed(String helper, String hook, long from, long to) implements HookTime {
    @Override
    public Instant start() {
      return instant(from);
    }

    @Override
    public Duration duration() {
      return Duration.ofNanos(to - from);
    }
  }

  private final String name;
  private final @Nullable Results parent;
  private volatile boolean failed;

  /** Whether a failure may yet be retried or excused, so that the scopes above must not see it. */
  private volatile boolean provisional;

  // All guarded by this. The lists start as the shared empty one, as most stay empty.
  private List<Throwable> failures = List.of();
  private List<Throwable> earlierFailures = List.of();
  private boolean failedEarlier;
  private int repetition = 1;
  private List<HookTime> hookTimes = List.of();
  private List<TestStats> subtests = List.of();
  private @Nullable Throwable skip;
  private @Nullable String skipReason;
  private long start = UNSET;
  private long end = UNSET;
  private long bodyStart = UNSET;
  private long bodyEnd = UNSET;
  private @Nullable String transcript;
  private boolean closed;

  Results(String name, @Nullable Results parent) {
    this.name = name;
    this.parent = parent;
  }

  public static Instant instant(long nanos) {
    return ORIGIN.plusNanos(nanos - ORIGIN_NANOS);
  }

  private static <T> List<T> plus(List<T> list, T element) {
    List<T> grown = list.isEmpty() ? new ArrayList<>(2) : list;
    grown.add(element);
    return grown;
  }

  public synchronized void addSubtest(Results subtest) {
    subtests = plus(subtests, subtest);
  }

  public synchronized void addHookTime(String helper, String hook, long from) {
    if (!closed) {
      hookTimes = plus(hookTimes, new Timed(helper, hook, from, System.nanoTime()));
    }
  }

  /** Returns false if the failure comes too late. */
  synchronized boolean addFailure(Throwable failure) {
    if (!closed) {
      amend(failure);
    }
    return !closed;
  }

  /** Adds a failure even to closed results. */
  public synchronized void amend(Throwable failure) {
    failures = plus(failures, failure);
    markFailed();
  }

  private void markFailed() {
    for (Results at = this; at != null; at = at.provisional ? null : at.parent) {
      at.failed = true;
    }
  }

  /** Keeps failures from the scopes above, until {@link #confirm}. */
  public void makeProvisional() {
    provisional = true;
  }

  public boolean isProvisional() {
    return provisional;
  }

  public void confirm() {
    provisional = false;
    if (failed) {
      markFailed();
    }
  }

  /** Turns provisional results into a skip, if no failure but these was recorded. */
  public synchronized void excuse(List<Throwable> known, String reason, @Nullable Throwable cause) {
    if (known.size() == failures.size()) {
      failures = List.of();
      failed = false;
      skipReason = reason;
      skip = cause;
    }
  }

  /** Takes over the failures that this scope had in an earlier try, its own or its group's. */
  public synchronized void follow(Results earlier) {
    earlierFailures = new ArrayList<>(earlier.earlierFailures());
    earlierFailures.addAll(earlier.failures());
    failedEarlier = earlier.failed || earlier.failedEarlier();
  }

  public synchronized void replaceSubtest(Results old, Results next) {
    subtests.set(subtests.lastIndexOf(old), next);
  }

  public synchronized void setRepetition(int number) {
    repetition = number;
  }

  boolean isBelow(Results other) {
    return parent != null && (parent == other || parent.isBelow(other));
  }

  public String describe() {
    return parent == null ? "the run" : path();
  }

  @Override
  public synchronized int repetition() {
    return repetition;
  }

  @Override
  public synchronized boolean failedEarlier() {
    return failedEarlier;
  }

  @Override
  public synchronized List<Throwable> earlierFailures() {
    return List.copyOf(earlierFailures);
  }

  @Override
  public boolean flaky() {
    return outcome() == Outcome.PASSED
        && (failedEarlier() || subtests().stream().anyMatch(TestStats::flaky));
  }

  public synchronized boolean hasFailure(Throwable failure) {
    return failures.stream().anyMatch(known -> known == failure);
  }

  public synchronized void skip(String reason, @Nullable Throwable cause) {
    if (!closed && skipReason == null) {
      skipReason = reason;
      skip = cause;
    }
  }

  public synchronized @Nullable Throwable skipCause() {
    return skip;
  }

  public synchronized void markStart() {
    start = System.nanoTime();
  }

  public synchronized void markBodyStart() {
    bodyStart = System.nanoTime();
  }

  public synchronized void markBodyEnd() {
    end = System.nanoTime();
    bodyEnd = end;
  }

  synchronized void keepTranscript(String text) {
    transcript = text;
  }

  @Override
  public synchronized Instant bodyStart() {
    return bodyStart == UNSET ? bodyEnd() : instant(bodyStart);
  }

  @Override
  public synchronized Instant bodyEnd() {
    return bodyEnd == UNSET ? end() : instant(bodyEnd);
  }

  @Override
  public synchronized String transcript() {
    return transcript == null ? "" : transcript;
  }

  public synchronized void close() {
    end = System.nanoTime();
    start = start == UNSET ? end : start;
    closed = true;
  }

  public synchronized boolean isClosed() {
    return closed;
  }

  public boolean failed() {
    return failed;
  }

  @Override
  public String name() {
    return name;
  }

  // Not kept: a run may have millions of these, and few are asked.
  @Override
  public String path() {
    if (parent == null) {
      return "";
    }
    return parent.parent == null
        ? NamePattern.escape(name)
        : parent.path() + "/" + NamePattern.escape(name);
  }

  @Override
  public synchronized Outcome outcome() {
    if (failed) {
      return Outcome.FAILED;
    }
    return skipReason == null ? Outcome.PASSED : Outcome.SKIPPED;
  }

  @Override
  public synchronized Instant start() {
    return instant(start == UNSET ? System.nanoTime() : start);
  }

  @Override
  public synchronized Instant end() {
    return instant(end == UNSET ? System.nanoTime() : end);
  }

  @Override
  public synchronized Duration duration() {
    return start == UNSET ? Duration.ZERO : Duration.between(start(), end());
  }

  @Override
  public synchronized List<Throwable> failures() {
    return List.copyOf(failures);
  }

  @Override
  public synchronized Optional<String> skipReason() {
    return failed ? Optional.empty() : Optional.ofNullable(skipReason);
  }

  @Override
  public synchronized List<HookTime> hookTimes() {
    return hookTimes.stream().filter(call -> !call.hook().equals(CLEANUP)).toList();
  }

  @Override
  public synchronized List<HookTime> cleanupTimes() {
    return hookTimes.stream().filter(call -> call.hook().equals(CLEANUP)).toList();
  }

  @Override
  public synchronized List<TestStats> subtests() {
    return List.copyOf(subtests);
  }

  @Override
  public String toString() {
    List<String> own = failures().stream().map(Untrusted::text).toList();
    return path()
        + " "
        + outcome()
        + (flaky() ? " (flaky)" : "")
        + (own.isEmpty() ? "" : " " + own);
  }
}
