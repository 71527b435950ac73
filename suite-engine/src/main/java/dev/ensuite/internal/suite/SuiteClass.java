package dev.ensuite.internal.suite;

import java.util.ArrayList;
import java.util.List;

/**
 * A suite as its class declares it.
 *
 * @param tests in name order
 * @param mistakes why the suite cannot run; empty if it can
 */
public record SuiteClass(
    Class<?> type, Options options, List<TestMethod> tests, List<String> mistakes) {

  public String name() {
    return type.getSimpleName();
  }

  public String noSuchTest(String wanted) {
    return name()
        + " has no test '"
        + wanted
        + "', which was selected. Its tests: "
        + tests.stream().map(TestMethod::name).toList()
        + ".";
  }

  public SuiteClass withMistakes(List<String> more) {
    if (more.isEmpty()) {
      return this;
    }
    List<String> all = new ArrayList<>(mistakes);
    all.addAll(more);
    return new SuiteClass(type, options, tests, all);
  }
}
