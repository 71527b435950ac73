package dev.ensuite;

import java.time.Duration;
import java.time.Instant;
import java.util.List;

/**
 * The results of a suite: a live view that is safe on any thread. Its tests' records are final by
 * the time {@link WithStats} sees them.
 *
 * <p>This interface is for calling, not for implementing: it may gain methods.
 */
public interface SuiteStats {
  /** Returns the suite's simple class name. */
  String name();

  /** Returns whether neither the suite nor any of its tests has failed. */
  boolean passed();

  /** Returns when the suite's set-up began. */
  Instant start();

  /** Returns when teardown ended, or until then when the last test did. */
  Instant end();

  /** Returns the time from {@link #start()} to {@link #end()}. */
  Duration duration();

  /** Returns the suite's own failures, oldest first. Those of tests are in their stats. */
  List<Throwable> failures();

  /** Returns the suite hooks that have run, in order. */
  List<HookTime> hookTimes();

  /** Returns one record for each selected test, in name order, and again for each repetition. */
  List<TestStats> tests();
}
