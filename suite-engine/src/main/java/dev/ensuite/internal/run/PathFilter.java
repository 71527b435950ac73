package dev.ensuite.internal.run;

import dev.ensuite.internal.config.NamePattern;
import dev.ensuite.internal.subtest.Selection;
import dev.ensuite.internal.suite.SuiteClass;
import dev.ensuite.internal.suite.TestMethod;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What {@code ensuite.run} leaves of one suite. */
public record PathFilter(
    SuiteClass suite, List<TestMethod> tests, List<NamePattern> below, boolean exact) {

  /** Returns null if the pattern does not concern the suite. */
  public static @Nullable PathFilter apply(List<NamePattern> pattern, SuiteClass suite) {
    if (pattern.isEmpty()) {
      return new PathFilter(suite, suite.tests(), List.of(), false);
    }
    NamePattern suiteName = pattern.get(0);
    String qualified = suite.type().getName();
    if (!suiteName.matches(suite.name()) && !suiteName.matches(qualified)) {
      return null;
    }
    if (pattern.size() == 1) {
      return new PathFilter(suite, suite.tests(), List.of(), false);
    }
    NamePattern testName = pattern.get(1);
    List<NamePattern> below = pattern.subList(2, pattern.size());
    List<TestMethod> tests =
        suite.tests().stream()
            .filter(test -> testName.matches(test.name()))
            .filter(test -> below.isEmpty() || test.isGroup() || testName.isExact())
            .toList();
    if (tests.isEmpty() && !suiteName.isExact()) {
      return null;
    }
    List<String> mistakes =
        tests.isEmpty() ? List.of(suite.noSuchTest(testName.toString())) : List.of();
    return new PathFilter(suite.withMistakes(mistakes), tests, below, testName.isExact());
  }

  /** Returns a new selection for one test, as a selection remembers what it has met. */
  public Selection subtestsOfOneTest() {
    return below.isEmpty() ? Selection.ALL : Selection.of(List.of(below), exact);
  }
}
