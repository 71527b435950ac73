package dev.ensuite.internal.tree;

import dev.ensuite.HookTime;
import dev.ensuite.Outcome;
import dev.ensuite.SuiteStats;
import dev.ensuite.TestStats;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/** A suite scope's results, as {@code WithStats} sees them. */
public record SuiteResults(TestStats suite) implements SuiteStats {
  @Override
  public String name() {
    return suite.name();
  }

  @Override
  public boolean passed() {
    return suite.outcome() != Outcome.FAILED;
  }

  @Override
  public Instant start() {
    return suite.start();
  }

  @Override
  public Instant end() {
    return suite.end();
  }

  @Override
  public Duration duration() {
    return suite.duration();
  }

  @Override
  public List<Throwable> failures() {
    return suite.failures();
  }

  @Override
  public List<HookTime> hookTimes() {
    return suite.hookTimes();
  }

  @Override
  public List<TestStats> tests() {
    return suite.subtests();
  }

  @Override
  public String toString() {
    return suite + " " + tests();
  }
}
