package dev.ensuite.internal.run;

import static java.util.Objects.requireNonNull;

import dev.ensuite.Body;
import dev.ensuite.RunStats;
import dev.ensuite.SuiteStats;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.TestStats;
import dev.ensuite.internal.config.Settings;
import dev.ensuite.internal.report.Shards;
import dev.ensuite.internal.subtest.Selection;
import dev.ensuite.internal.suite.Options;
import dev.ensuite.internal.suite.SuiteClass;
import dev.ensuite.internal.suite.SuiteReader;
import dev.ensuite.internal.suite.TestMethod;
import dev.ensuite.internal.tree.Reporter;
import dev.ensuite.internal.tree.Results;
import dev.ensuite.internal.tree.ScopeNode;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Runs suites and single bodies on the lifecycle alone, with nobody listening. */
public final class DirectRun {
  private record Stats(List<SuiteStats> suites, List<Throwable> failures) implements RunStats {
    @Override
    public boolean passed() {
      return failures.isEmpty() && suites.stream().allMatch(SuiteStats::passed);
    }
  }

  private DirectRun() {}

  public static RunStats suites(Map<String, String> given, List<Class<?>> types) {
    Settings settings = settings(given);
    List<SuitePlan> plans = new ArrayList<>();
    for (Class<?> type : types) {
      SuiteClass suite = SuiteReader.read(type);
      if (suite == null) {
        throw new IllegalArgumentException(
            type.getName()
                + " is not a suite. A suite is a concrete class with @TestSuite or a"
                + " dev.ensuite.Test method.");
      }
      PathFilter kept = PathFilter.apply(settings.run, suite);
      if (kept != null && Shards.runs(settings, type)) {
        List<SuitePlan.TestPlan> tests =
            kept.tests().stream()
                .map(
                    test -> new SuitePlan.TestPlan(test, Reporter.SILENT, kept.subtestsOfOneTest()))
                .toList();
        plans.add(new SuitePlan(kept.suite(), Reporter.SILENT, tests));
      }
    }
    return run(settings, plans);
  }

  public static TestStats test(Body<TestScope> body) {
    return dryRun(new DryRun(requireNonNull(body, "body")), false);
  }

  public static TestStats group(Body<TestGroup> body) {
    requireNonNull(body, "body");
    return dryRun(new DryRun(t -> body.run((TestGroup) t)), true);
  }

  private static TestStats dryRun(DryRun instance, boolean isGroup) {
    Method method;
    try {
      method = DryRun.class.getDeclaredMethod("body", TestScope.class);
    } catch (NoSuchMethodException e) {
      throw new LinkageError("DryRun.body is missing", e);
    }
    TestMethod test = new TestMethod("body", method, "", isGroup, Options.NONE, List.of());
    SuiteClass suite = new SuiteClass(DryRun.class, Options.NONE, List.of(test), List.of());
    SuitePlan plan =
        new SuitePlan(
            suite,
            () -> instance,
            Reporter.SILENT,
            List.of(new SuitePlan.TestPlan(test, Reporter.SILENT, Selection.ALL)));
    RunStats stats = run(settings(Map.of()), List.of(plan));
    Results results = (Results) stats.suites().get(0).tests().get(0);
    stats.suites().get(0).failures().forEach(results::amend);
    stats.failures().forEach(results::amend);
    return results;
  }

  private static RunStats run(Settings settings, List<SuitePlan> plans) {
    Run run = new Run(settings, false);
    List<SuiteStats> suites;
    List<Throwable> failures;
    try {
      suites = run.execute(plans, () -> false);
    } finally {
      failures = run.close();
    }
    return new Stats(suites, failures);
  }

  private static Settings settings(Map<String, String> given) {
    ScopeNode caller = ScopeNode.current();
    if (caller != null) {
      return Settings.of(given, caller.settings()::get);
    }
    return Settings.of(given, key -> Optional.ofNullable(System.getProperty(key)));
  }

  /** The suite of a dry run. It has no annotation, so that no scan finds it. */
  private record DryRun(Body<TestScope> code) {
    @SuppressWarnings("UnusedMethod") // called as a test
    void body(TestScope t) throws Exception {
      code.run(t);
    }
  }
}
