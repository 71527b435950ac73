package dev.ensuite.internal.subtest;

import static java.util.Objects.requireNonNull;

import dev.ensuite.Action;
import dev.ensuite.Outcome;
import dev.ensuite.internal.config.Mistake;
import dev.ensuite.internal.context.Slot;
import dev.ensuite.internal.context.ThreadState;
import dev.ensuite.internal.hook.Level;
import dev.ensuite.internal.output.OutputBuffer;
import dev.ensuite.internal.schedule.Claim;
import dev.ensuite.internal.scope.Scope;
import dev.ensuite.internal.stray.Suspects;
import dev.ensuite.internal.time.Budget;
import dev.ensuite.internal.time.Strand;
import dev.ensuite.internal.tree.Reporter;
import dev.ensuite.internal.tree.ScopeNode;
import dev.ensuite.internal.wiring.Wired;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.opentest4j.AssertionFailedError;

/** One try of a test or subtest. */
class CaseScope extends Scope {
  final Case self;
  final Tries tries;
  private final @Nullable CaseScope group;
  private final @Nullable Claim claim;
  private final @Nullable KnownFailure known;

  /** A test's own, and for a subtest its test's. Set before anything that reads it starts. */
  private @Nullable Budget budget;

  // Only the strand's thread touches these.
  private ThreadState threadsOwn = ThreadState.NONE;
  private boolean bodyRan;
  private int failuresBeforeTeardown;
  private boolean retried;

  CaseScope(Case self, Tries tries) {
    super(
        self.parent(),
        new ScopeNode(self.parent().node(), self.name(), self.overlap(), self.test().method()));
    this.self = self;
    this.tries = tries;
    this.group = self.parent() instanceof CaseScope above ? above : null;
    this.claim = self.newClaim();
    String fails = self.test().options().fails();
    this.known = group != null ? group.known : fails == null ? null : new KnownFailure(fails);
    this.budget = group == null ? null : group.budget();
    tries.add(results, self.parent().node().results());
    if (tries.hasMore() || known != null) {
      results.makeProvisional();
    }
  }

  CaseScope nextTry() {
    return new CaseScope(self, tries);
  }

  final Budget budget() {
    return requireNonNull(budget);
  }

  @Override
  public final @Nullable String reasonNotToStart() {
    if (!tries.isFirst()) {
      return null;
    }
    if (!self.isTest()) {
      return budget().isOver() ? "its test " + budget().expiry() : stop.reason();
    }
    if (!self.test().mistakes().isEmpty()) {
      return null;
    }
    if (self.test().options().skip() != null) {
      return self.test().options().skip();
    }
    return self.suite().whyNoTests() != null ? self.suite().whyNoTests() : stop.reason();
  }

  @Override
  public final void begin() {
    super.begin();
    if (self.isTest()) {
      budget = new Budget(node, stop, self.timeout(node.settings()), "", false);
      Suspects.add(node);
    } else if (isParallel()) {
      budget().resume();
    }
    if (tries.reporter() instanceof Tape) {
      node.holdOutput();
    }
    if (tries.isFirst()) {
      tries.reporter().started();
    }
    tries.showEarlierOutput(node);
  }

  @Override
  public final boolean setUpAndRun() {
    if (self.isTest() && failFor(self.test().mistakes())) {
      return false;
    }
    if (!self.handed().isEmpty() && !lifecycle.attempt(budget(), this::takeThreadState)) {
      return false;
    }
    List<Wired> helpers = hooks.active();
    int testLevel = self.isTest() ? self.suite().fieldHelpers() : 0;
    for (int i = 0; i < helpers.size(); i++) {
      Wired helper = helpers.get(i);
      Level level = i < testLevel ? Level.TEST : Level.SUBTEST;
      if (level.concerns(helper.helper()) && !hooks.enter(budget(), helper, level)) {
        return false;
      }
    }
    self.suite().guard().check();
    if (node.isInReport()) {
      results.markBodyStart();
    }
    bodyRan = !results.failed();
    return lifecycle.attempt(budget(), this::body);
  }

  private void takeThreadState() {
    threadsOwn = self.handed().readAgain();
    self.handed().install();
  }

  void body() throws Exception {
    node.setThreadState(ThreadState.here(bindings().slots()));
    self.run(this);
  }

  @Override
  public final Budget budgetForTasks() {
    return budget();
  }

  @Override
  public final void beforeTeardown() {
    self.suite().guard().check();
    if (self.isTest() && budget().isOver()) {
      budget().blameOwner("", new StackTraceElement[0]);
    }
    if (self.isTest() && self.selection() != Selection.ALL && results.outcome() == Outcome.PASSED) {
      self.selection().unmet(path()).ifPresent(why -> fail(new Mistake(why)));
    }
    failuresBeforeTeardown = known == null ? 0 : results.failures().size();
  }

  /** Gives the thread its own state back. A step leaves its changes to its group. */
  @Override
  public final @Nullable Action afterTeardown() {
    List<Slot> named = bindings().slots();
    if (threadsOwn.isEmpty() && named.isEmpty()) {
      return null;
    }
    return () -> {
      node.setThreadState(ThreadState.NONE);
      ThreadState kept = isStep() ? threadsOwn.readAgain() : threadsOwn;
      ThreadState.cleared(named, false).install();
      kept.install();
    };
  }

  @Override
  public final void report() {
    Suspects.remove(node);
    retried = mayRetry();
    if (retried) {
      tries.retryAfter(node.ending(), discardSubtests());
      return;
    }
    judge();
    if (results.failed()) {
      confirm();
    }
    Reporter.Ending ending = node.ending();
    tries.reporter().finished(withSubtests(ending));
  }

  private boolean mayRetry() {
    return tries.hasMore()
        && results.failed()
        && results.isProvisional()
        && isWorthRetrying()
        && results.failures().stream().noneMatch(failure -> failure instanceof Mistake)
        && stop.reason() == null
        && (self.isTest() || !budget().isOver());
  }

  boolean isWorthRetrying() {
    return true;
  }

  /** Forgets what this try's subtests have yet to report, and returns it as text. */
  @Nullable OutputBuffer discardSubtests() {
    return null;
  }

  /** Reports what subtests have yet to report, and returns the ending that then holds. */
  Reporter.Ending withSubtests(Reporter.Ending ending) {
    return ending;
  }

  private void judge() {
    if (results.failedEarlier() && results.outcome() == Outcome.SKIPPED) {
      results.amend(
          new AssertionFailedError(
              this
                  + " failed, and was skipped when it ran again: "
                  + results.skipReason().orElse(""),
              results.earlierFailures().stream().findFirst().orElse(null)));
    }
    if (known != null && results.isProvisional() && stop.abortReason() == null) {
      if (bodyRan && known.excuse(results, failuresBeforeTeardown)) {
        tries.markExcused();
      }
      if (self.isTest()) {
        known.judge(results, self.selection() == Selection.ALL);
      }
    }
  }

  /** A failure that tools hear of is final for the groups above it too. */
  private void confirm() {
    results.confirm();
    if (group != null && !(tries.reporter() instanceof Tape tape && tape.isTop())) {
      group.confirm();
    }
  }

  @Override
  public final void afterEnd(Strand on) {
    if (!self.isTest() && isParallel()) {
      budget().pause();
    }
    if (retried) {
      nextTry().lifecycle.proceed(on);
    }
  }

  @Override
  public final @Nullable Claim claim() {
    return claim;
  }

  @Override
  public final Reporter reporter() {
    return tries.reporter();
  }

  @Override
  public final Optional<Object> suite() {
    return Optional.ofNullable(self.suite().instance());
  }
}
