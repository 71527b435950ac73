package dev.ensuite.internal.run;

import dev.ensuite.Action;
import dev.ensuite.internal.context.Slot;
import dev.ensuite.internal.context.ThreadState;
import dev.ensuite.internal.failure.Untrusted;
import dev.ensuite.internal.hook.SuiteSetUp;
import dev.ensuite.internal.schedule.Claim;
import dev.ensuite.internal.scope.Scope;
import dev.ensuite.internal.subtest.Children;
import dev.ensuite.internal.subtest.FieldGuard;
import dev.ensuite.internal.subtest.GroupScope;
import dev.ensuite.internal.subtest.OpenSuite;
import dev.ensuite.internal.suite.Options;
import dev.ensuite.internal.suite.SuiteClass;
import dev.ensuite.internal.time.Strand;
import dev.ensuite.internal.tree.Reporter;
import dev.ensuite.internal.tree.ScopeNode;
import dev.ensuite.internal.tree.ScopeNode.Overlap;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A suite: its instance, its helpers and its tests. */
final class SuiteScope extends Scope {
  private final RunScope run;
  private final SuitePlan plan;
  private final Options options;
  private final Claim claim;
  private final Children tests = new Children();
  private volatile @Nullable Object instance;

  // Only the strand's thread touches these.
  private int fieldHelpers;
  private @Nullable String whyNoTests;
  private @Nullable OpenSuite open;
  private int round;

  SuiteScope(RunScope run, SuitePlan plan) {
    super(run, nodeOf(run.node(), plan.suite()));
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

  private static ScopeNode nodeOf(ScopeNode run, SuiteClass suite) {
    Options options = suite.options();
    boolean parallel =
        (options.parallel() || run.settings().parallelSuites) && !options.exclusive();
    return new ScopeNode(run, suite.name(), parallel ? Overlap.PARALLEL : Overlap.NONE, null);
  }

  @Override
  public String orderName() {
    return plan.suite().type().getName();
  }

  @Override
  public void begin() {
    super.begin();
    reporter().started();
  }

  @Override
  public boolean setUpAndRun() {
    if (failFor(plan.suite().withMistakes(run.mistakes()).mistakes())) {
      return false;
    }
    String skip = options.skip() != null ? options.skip() : stop.reason();
    if (skip != null) {
      results.skip(skip, null);
      whyNoTests = skip;
      return true;
    }
    if (!plan.hasTestThatRuns()) {
      return true;
    }
    return lifecycle.attempt(lifecycle.hookBudget(" while it was being created"), this::create)
        && SuiteSetUp.run(hooks, 0)
        && lifecycle.attempt(
            lifecycle.hookBudget(""),
            () -> node.setThreadState(ThreadState.here(bindings().slots())));
  }

  private void create() {
    Object created = plan.instance().get();
    hooks.wire(created);
    instance = created;
    fieldHelpers = hooks.active().size();
  }

  @Override
  public void runChildren(boolean completed) {
    Strand strand = lifecycle.strand();
    if (open == null) {
      results.markBodyStart();
      String why = completed ? whyNoTests : whySetUpStopped();
      open = new OpenSuite(options, claim, instance, fieldHelpers, why, new FieldGuard(instance));
      strand.scheduler().release(claim, false);
    }
    do {
      tests.runSerial(strand);
      if (tests.hasParallel()) {
        open.guard().during(node, () -> tests.runParallel(strand));
      }
    } while (addRound(open));
    strand.scheduler().acquire(claim);
  }

  private String whySetUpStopped() {
    List<Throwable> failures = results.failures();
    return failures.isEmpty()
        ? results.skipReason().orElse("the suite's set-up failed")
        : "the suite's set-up failed: " + Untrusted.text(failures.get(0));
  }

  /** Adds each test once more, if it is to be repeated. So no test overlaps itself. */
  private boolean addRound(OpenSuite suite) {
    if (round > 0
        && (round >= node.settings().repeat
            || suite.whyNoTests() != null
            || stop.reason() != null)) {
      return false;
    }
    round++;
    List<Scope> scopes = new ArrayList<>();
    for (SuitePlan.TestPlan test : plan.tests()) {
      if (round == 1 || test.runs()) {
        scopes.add(scopeOf(suite, test, round));
      }
    }
    tests.addAll(scopes, run.shuffleSeed());
    return true;
  }

  private Scope scopeOf(OpenSuite suite, SuitePlan.TestPlan test, int number) {
    Reporter first = test.reporter();
    Scope scope =
        GroupScope.ofTest(
            this,
            suite,
            test.test(),
            test.subtests(),
            () -> number == 1 ? first : first.repetition(number));
    scope.node().results().setRepetition(number);
    return scope;
  }

  @Override
  public void beforeTeardown() {
    hooks.pushStats();
  }

  @Override
  public @Nullable Action afterTeardown() {
    boolean tookMdc = !node.threadState().isEmpty();
    node.setThreadState(ThreadState.NONE);
    List<Slot> named = bindings().slots();
    return tookMdc || !named.isEmpty() ? ThreadState.cleared(named, tookMdc)::install : null;
  }

  @Override
  public void afterEnd(Strand on) {
    run.suiteEnded(plan.suite().type(), results, true);
  }

  @Override
  public Claim claim() {
    return claim;
  }

  @Override
  public Reporter reporter() {
    return plan.reporter();
  }

  @Override
  public Optional<Object> suite() {
    return Optional.ofNullable(instance);
  }
}
