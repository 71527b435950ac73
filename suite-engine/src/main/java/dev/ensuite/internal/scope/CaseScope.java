package dev.ensuite.internal.scope;

import static java.util.Objects.requireNonNull;

import dev.ensuite.Outcome;
import dev.ensuite.internal.config.Mistake;
import dev.ensuite.internal.schedule.Claim;
import dev.ensuite.internal.wiring.Wired;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A test or subtest. */
class CaseScope extends Scope {
  final Case self;
  private final @Nullable Claim claim;
  private @Nullable Reporter reporter;

  /** A test's own, and for a subtest its test's. Set before anything that reads it starts. */
  private @Nullable Budget budget;

  CaseScope(Case self) {
    super(self.parent(), self.name());
    this.self = self;
    self.parent().results.addSubtest(results);
    SuitePlan.TestPlan test = self.test();
    if (test != null) {
      Claim within = self.suite().options().locks().isEmpty() ? null : self.suite().claim();
      claim = new Claim(test.test().options().locks(), self.mode() == Case.Mode.EXCLUSIVE, within);
      reporter = test.reporter();
    } else {
      claim = null;
      budget = ((CaseScope) self.parent()).budget();
    }
  }

  static CaseScope of(Case self) {
    return self.isGroup() ? new GroupScope(self) : new CaseScope(self);
  }

  final Budget budget() {
    return requireNonNull(budget);
  }

  @Override
  final @Nullable String reasonNotToStart() {
    SuitePlan.TestPlan test = self.test();
    if (test == null) {
      return budget().isOver() ? "its test " + budget().expiry() : run().stopReason();
    }
    if (!test.test().mistakes().isEmpty()) {
      return null;
    }
    if (test.test().options().skip() != null) {
      return test.test().options().skip();
    }
    return self.suite().whyNoTests() != null ? self.suite().whyNoTests() : run().stopReason();
  }

  @Override
  final void inherit() {
    hooks.startFrom(self.parent().hooks.bindings(), self.parent().hooks.active());
    SuitePlan.TestPlan test = self.test();
    if (test != null) {
      Duration own = test.test().options().timeout();
      Duration limit = own != null ? own : self.suite().options().timeout();
      budget = new Budget(this, limit != null ? limit : run().settings.timeout, "", false);
    } else if (isParallel()) {
      budget().resume();
    }
  }

  @Override
  final boolean setUpAndRun() {
    SuitePlan.TestPlan test = self.test();
    if (test != null && !test.test().mistakes().isEmpty()) {
      fail(new Mistake(String.join(System.lineSeparator(), test.test().mistakes())));
      return false;
    }
    List<Wired> helpers = hooks.active();
    int testLevel = test == null ? 0 : self.suite().fieldHelpers();
    for (int i = 0; i < helpers.size(); i++) {
      Wired helper = helpers.get(i);
      Level level = i < testLevel ? Level.TEST : Level.SUBTEST;
      if (level.concerns(helper.helper())
          && !lifecycle.attempt(budget(), new Hooks.Entering(hooks, helper, level))) {
        return false;
      }
    }
    if (test != null) {
      self.suite().checkFields();
    }
    if (run().report != null) {
      results.markBodyStart();
    }
    return lifecycle.attempt(budget(), this::body);
  }

  void body() throws Exception {
    self.run(this);
  }

  @Override
  final Budget budgetForTasks() {
    return budget();
  }

  @Override
  final void beforeTeardown() {
    if (self.test() == null) {
      return;
    }
    self.suite().checkFields();
    if (budget().isOver()) {
      budget().blameOwner("", new StackTraceElement[0]);
    }
    if (self.selection() != Selection.ALL && results.outcome() == Outcome.PASSED) {
      self.selection().unmet(path()).ifPresent(why -> fail(new Mistake(why)));
    }
  }

  @Override
  final void afterEnd() {
    if (self.test() == null && isParallel()) {
      budget().pause();
    }
  }

  @Override
  final @Nullable Claim claim() {
    return claim;
  }

  @Override
  final RunScope run() {
    return self.suite().run();
  }

  @Override
  final Reporter reporter() {
    if (reporter == null) {
      reporter = self.parent().reporter().subtest(name(), self.isGroup());
    }
    return reporter;
  }

  @Override
  public final boolean isStep() {
    return self.mode() == Case.Mode.STEP;
  }

  @Override
  public final boolean isParallel() {
    return self.mode() == Case.Mode.PARALLEL;
  }

  @Override
  public final boolean runsAlone() {
    if (self.mode() == Case.Mode.EXCLUSIVE) {
      return run().runsAlone();
    }
    return !isParallel() && self.parent().runsAlone();
  }
}
