package dev.ensuite.internal.subtest;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.ensuite.Body;
import dev.ensuite.Outcome;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.internal.config.Mistake;
import dev.ensuite.internal.config.NamePattern;
import dev.ensuite.internal.context.Bindings;
import dev.ensuite.internal.context.ThreadState;
import dev.ensuite.internal.output.OutputBuffer;
import dev.ensuite.internal.scope.Scope;
import dev.ensuite.internal.suite.Siblings;
import dev.ensuite.internal.suite.TestMethod;
import dev.ensuite.internal.time.Strand;
import dev.ensuite.internal.tree.Reporter;
import dev.ensuite.internal.tree.Results;
import dev.ensuite.internal.tree.ScopeExit;
import dev.ensuite.internal.tree.ScopeNode;
import dev.ensuite.internal.tree.ScopeNode.Overlap;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One try of a test or subtest that starts subtests. */
public final class GroupScope extends CaseScope implements TestGroup {
  private static final int MAX_DEPTH = 100;

  private final int depth;

  /** Null if it has only one try. */
  private final @Nullable SubtestReports reports;

  private volatile @Nullable Thread bodyThread;

  // Only the strand's thread touches these.
  private final Siblings names = new Siblings();
  private final Children waiting = new Children();
  private final List<Tries> queued = new ArrayList<>();
  private final Map<String, Results> earlierSubtests = new HashMap<>();
  private @Nullable String failedStep;

  private GroupScope(Case self, Tries tries, @Nullable SubtestReports reports) {
    super(self, tries);
    this.reports = reports;
    depth = self.parent() instanceof GroupScope group ? group.depth + 1 : 0;
    Results earlier = tries.earlier();
    if (earlier != null) {
      earlier.subtests().forEach(subtest -> earlierSubtests.put(subtest.name(), (Results) subtest));
    }
  }

  /** Returns the first try of a suite's test, be it a group or not. */
  public static Scope ofTest(
      Scope parent,
      OpenSuite suite,
      TestMethod test,
      Selection subtests,
      Supplier<Reporter> announce) {
    return firstTry(Case.ofTest(parent, suite, test, subtests), null, announce);
  }

  private static CaseScope firstTry(
      Case self, @Nullable Results earlier, Supplier<Reporter> announce) {
    Tries tries = new Tries(self.retries(self.parent().node().settings()), earlier, announce);
    return self.isGroup()
        ? new GroupScope(self, tries, tries.hasMore() ? new SubtestReports() : null)
        : new CaseScope(self, tries);
  }

  @Override
  CaseScope nextTry() {
    return new GroupScope(self, tries, reports);
  }

  /** Any other subtest has had its own tries. */
  @Override
  boolean isWorthRetrying() {
    return failedStep != null || !results.failures().isEmpty();
  }

  @Override
  OutputBuffer discardSubtests() {
    return requireNonNull(reports).discard(path());
  }

  @Override
  Reporter.Ending withSubtests(Reporter.Ending ending) {
    return reports == null ? ending : reports.release(reporter(), path(), ending);
  }

  private void expectAnotherTry() {
    if (reports != null && tries.hasMore()) {
      reports.holdBack();
    }
  }

  @Override
  void body() throws Exception {
    bodyThread = Thread.currentThread();
    try {
      super.body();
    } finally {
      bodyThread = null;
    }
  }

  @Override
  public void runChildren(boolean completed) {
    if (!completed) {
      expectAnotherTry();
      waiting.skipParallel("the body of " + this + " did not finish");
    } else if (names.isEmpty() && results.outcome() == Outcome.PASSED) {
      fail(
          new Mistake(
              this
                  + " takes a TestGroup but started no subtest. Check that its table is not empty,"
                  + " or take a TestScope."));
    } else {
      runWaiting();
    }
  }

  private boolean runWaiting() {
    if (!waiting.hasParallel()) {
      return true;
    }
    budget().pause();
    try {
      self.suite().guard().during(node, () -> waiting.runParallel(lifecycle.strand()));
    } finally {
      budget().resume();
    }
    boolean passed = queued.stream().noneMatch(Tries::failed);
    queued.clear();
    return passed;
  }

  @Override
  public boolean run(String name, Body<TestScope> body) {
    return start("run", name, Overlap.NONE, false, body);
  }

  @Override
  public boolean step(String name, Body<TestScope> body) {
    return start("step", name, Overlap.STEP, false, body);
  }

  @Override
  public void parallel(String name, Body<TestScope> body) {
    start("parallel", name, Overlap.PARALLEL, false, body);
  }

  @Override
  public boolean group(String name, Body<TestGroup> body) {
    return start("group", name, Overlap.NONE, true, body);
  }

  @Override
  public void parallelGroup(String name, Body<TestGroup> body) {
    start("parallelGroup", name, Overlap.PARALLEL, true, body);
  }

  @Override
  public boolean join() {
    return fromBody("join", this::runWaiting);
  }

  private boolean start(
      String call, String wanted, Overlap overlap, boolean isGroup, Body<?> body) {
    requireNonNull(body, "body");
    requireNonNull(wanted, "A subtest needs a name");
    if (depth >= MAX_DEPTH) {
      throw fatal(
          new Mistake(
              "The subtest '"
                  + wanted
                  + "' would be nested more than "
                  + MAX_DEPTH
                  + " deep. Check the recursion that makes it."));
    }
    ThreadState handed = ThreadState.here(bindings().slots());
    return fromBody(call, () -> declare(names.unique(wanted), overlap, isGroup, body, handed));
  }

  private boolean declare(
      String name, Overlap overlap, boolean isGroup, Body<?> body, ThreadState handed) {
    boolean isStep = overlap == Overlap.STEP;
    Selection below =
        self.selection() == Selection.ALL
            ? Selection.ALL
            : self.selection().subtest(name, path() + "/" + NamePattern.escape(name), isGroup);
    // Whatever is selected may build on what a step leaves behind.
    if (below == null && !isStep) {
      return true;
    }
    if (isStep) {
      expectAnotherTry();
    }
    Selection selection = requireNonNullElse(below, Selection.ALL);
    CaseScope child =
        firstTry(
            new Case(
                this, self.suite(), self.test(), name, overlap, isGroup, selection, body, handed),
            earlierSubtests.get(name),
            () -> announce(name, isGroup));
    if (overlap == Overlap.PARALLEL) {
      waiting.add(child);
      queued.add(child.tries);
      return true;
    }
    if (isStep && failedStep != null) {
      child.lifecycle().skipUnstarted("the step '" + failedStep + "' failed");
      return false;
    }
    child.lifecycle().proceed(lifecycle.strand());
    if (isStep && child.tries.failed()) {
      failedStep = name;
    }
    return !child.tries.failed();
  }

  private Reporter announce(String name, boolean isGroup) {
    return reports == null
        ? reporter().subtest(name, isGroup)
        : reports.subtest(reporter(), name, isGroup);
  }

  /** Steps out of the body into the engine, and stops the body afterwards if it must not go on. */
  private boolean fromBody(String call, BooleanSupplier work) {
    Strand strand = lifecycle.strand();
    if (bodyThread != Thread.currentThread()) {
      throw misuse(call, "outside its body, or on another thread");
    }
    strand.refuseIfAbandoned();
    if (!strand.hasOnTop(lifecycle)) {
      throw misuse(call, "from inside one of its subtests");
    }
    ScopeExit exitBefore = latestExit();
    Strand.Watch watch = strand.watch(null);
    Bindings bindings = Bindings.swap(null);
    boolean passed;
    try {
      passed = work.getAsBoolean();
    } finally {
      Bindings.swap(bindings);
      strand.watch(watch);
    }
    if (budget().isOver()) {
      throw budget().exit(new Throwable().getStackTrace());
    }
    ScopeExit exit = latestExit();
    if (exit != null && exit != exitBefore) {
      throw exit;
    }
    return passed;
  }

  private RuntimeException misuse(String call, String where) {
    Mistake mistake =
        new Mistake(
            call
                + "() was called on "
                + this
                + " "
                + where
                + ". Only a group's own body starts its subtests. To nest them, use group(name, g"
                + " -> ...) and call g.");
    ScopeNode current = ScopeNode.current();
    ScopeNode caller = current != null && current.root() == node.root() ? current : node;
    caller.fail(mistake);
    return caller.exit(mistake);
  }
}
