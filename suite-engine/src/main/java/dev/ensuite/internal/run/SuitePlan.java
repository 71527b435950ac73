package dev.ensuite.internal.run;

import dev.ensuite.internal.subtest.Selection;
import dev.ensuite.internal.suite.SuiteClass;
import dev.ensuite.internal.suite.TestMethod;
import dev.ensuite.internal.tree.Reporter;
import dev.ensuite.internal.wiring.Instances;
import java.util.List;
import java.util.function.Supplier;

/** A suite to run, and which of its tests. */
public record SuitePlan(
    SuiteClass suite, Supplier<Object> instance, Reporter reporter, List<TestPlan> tests) {

  public SuitePlan(SuiteClass suite, Reporter reporter, List<TestPlan> tests) {
    this(suite, () -> Instances.suite(suite.type()), reporter, tests);
  }

  boolean hasTestThatRuns() {
    for (TestPlan test : tests) {
      if (test.runs()) {
        return true;
      }
    }
    return false;
  }

  /** A test to run, and which of its subtests. */
  public record TestPlan(TestMethod test, Reporter reporter, Selection subtests) {
    boolean runs() {
      return test.mistakes().isEmpty() && test.options().skip() == null;
    }
  }
}
