package dev.ensuite;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * The results of a scope: a live view that is safe on any thread, and final once the scope has
 * ended.
 *
 * <p>This interface is for calling, not for implementing: it may gain methods.
 */
public interface TestStats {
  /** Returns the scope's {@linkplain TestScope#name() name}. */
  String name();

  /** Returns the scope's {@linkplain TestScope#path() path}. */
  String path();

  /** Returns the outcome so far. */
  Outcome outcome();

  /** Returns when set-up began. Time spent queued lies before it. */
  Instant start();

  /**
   * Returns when teardown ended. During teardown it is when the body and subtests ended, and before
   * that it is now.
   */
  Instant end();

  /** Returns the time from {@link #start()} to {@link #end()}. */
  Duration duration();

  /** Returns this scope's own failures, oldest first. Those of subtests are in their stats. */
  List<Throwable> failures();

  /** Returns whether the scope has passed, but it or a subtest only on a retry. */
  boolean flaky();

  /**
   * Returns this scope's own failures in earlier {@linkplain Test#retries tries}, oldest first. All
   * other methods tell of the last try.
   */
  List<Throwable> earlierFailures();

  /** Returns why the scope was skipped, if that is its outcome. */
  Optional<String> skipReason();

  /** Returns the hooks that have run against this scope, in order. */
  List<HookTime> hookTimes();

  /** Returns the selected subtests, in the order in which they were declared. */
  List<TestStats> subtests();
}
