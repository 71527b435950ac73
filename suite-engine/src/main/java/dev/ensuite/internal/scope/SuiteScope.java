package dev.ensuite.internal.scope;

import static java.util.Objects.requireNonNull;

import dev.ensuite.internal.config.Mistake;
import dev.ensuite.internal.schedule.Claim;
import dev.ensuite.internal.suite.Options;
import dev.ensuite.internal.wiring.Wired;
import dev.ensuite.internal.wiring.Wiring;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A suite: its instance, its helpers and its tests. */
final class SuiteScope extends Scope {
  private final RunScope run;
  private final SuitePlan plan;
  private final Options options;
  private final Claim claim;
  private final Children tests = new Children();

  // Written before the tests that read them start.
  private @Nullable Object instance;
  private int fieldHelpers;
  private @Nullable String whyNoTests;
  private @Nullable FieldGuard guard;
  private boolean testsCreated;

  SuiteScope(RunScope run, SuitePlan plan) {
    super(run, plan.suite().name());
    this.run = run;
    this.plan = plan;
    this.options = plan.suite().options();
    // A suite that holds locks must never wait for more, so it takes its tests' locks at once.
    Set<String> locks = new HashSet<>(options.locks());
    if (!locks.isEmpty()) {
      plan.tests().forEach(test -> locks.addAll(test.test().options().locks()));
    }
    this.claim = new Claim(locks, false, null);
  }

  @Override
  String orderName() {
    return plan.suite().type().getName();
  }

  Options options() {
    return options;
  }

  Object instance() {
    return requireNonNull(instance);
  }

  /** How many of the active helpers, from the first on, are fields. The rest came through use. */
  int fieldHelpers() {
    return fieldHelpers;
  }

  @Nullable String whyNoTests() {
    return whyNoTests;
  }

  void checkFields() {
    if (guard != null) {
      guard.check();
    }
  }

  @Override
  boolean setUpAndRun() {
    List<String> mistakes = plan.suite().withMistakes(run.mistakes()).mistakes();
    if (!mistakes.isEmpty()) {
      fail(new Mistake(String.join(System.lineSeparator(), mistakes)));
      return false;
    }
    String skip = options.skip() != null ? options.skip() : run.stopReason();
    if (skip != null) {
      results.skip(skip, null);
      whyNoTests = skip;
      return true;
    }
    if (!hasTestToRun()) {
      return true;
    }
    if (!lifecycle.attempt(hookBudget(" while it was being created"), this::create)) {
      return false;
    }
    return SuiteSetUp.run(this, 0);
  }

  private boolean hasTestToRun() {
    for (SuitePlan.TestPlan test : plan.tests()) {
      if (test.test().mistakes().isEmpty() && test.test().options().skip() == null) {
        return true;
      }
    }
    return false;
  }

  private void create() {
    Object created = plan.instance().get();
    List<Wired> helpers = Wiring.ofSuite(created, List.of(), run.sharedHelpers);
    instance = created;
    fieldHelpers = helpers.size();
    hooks.setActive(helpers);
  }

  @Override
  void runChildren(boolean completed) {
    Strand strand = lifecycle.strand();
    if (!testsCreated) {
      testsCreated = true;
      results.markBodyStart();
      if (!completed) {
        List<Throwable> failures = results.failures();
        whyNoTests =
            failures.isEmpty()
                ? results.skipReason().orElse("the suite's set-up failed")
                : "the suite's set-up failed: " + failures.get(0);
      }
      List<Scope> all = new ArrayList<>();
      for (SuitePlan.TestPlan test : plan.tests()) {
        all.add(CaseScope.of(Case.ofTest(this, test)));
      }
      tests.addAll(all, run.settings.shuffleSeed);
      strand.execution.scheduler.release(claim, false);
    }
    tests.runSerial(strand);
    if (tests.hasParallel() && instance != null) {
      guard = new FieldGuard(this, instance);
    }
    tests.runParallel(strand);
    checkFields();
    strand.execution.scheduler.acquire(claim);
  }

  @Override
  void beforeTeardown() {
    hooks.pushStats();
  }

  @Override
  void afterEnd() {
    if (run.report != null) {
      run.report.suiteEnded(plan.suite().type().getName(), results, true);
    }
    instance = null;
    guard = null;
    hooks.startFrom(hooks.bindings(), List.of());
  }

  @Override
  Claim claim() {
    return claim;
  }

  @Override
  RunScope run() {
    return run;
  }

  @Override
  Reporter reporter() {
    return plan.reporter();
  }

  @Override
  public boolean isParallel() {
    return (options.parallel() || run.settings.parallelSuites) && !options.exclusive();
  }

  @Override
  public boolean runsAlone() {
    return !isParallel() && run.runsAlone();
  }
}
