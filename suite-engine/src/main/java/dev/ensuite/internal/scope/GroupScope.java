package dev.ensuite.internal.scope;

import static java.util.Objects.requireNonNull;

import dev.ensuite.Body;
import dev.ensuite.Outcome;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.internal.config.Mistake;
import dev.ensuite.internal.config.NamePattern;
import dev.ensuite.internal.context.Bindings;
import dev.ensuite.internal.suite.Siblings;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** A test or subtest that starts subtests. */
final class GroupScope extends CaseScope implements TestGroup {
  private static final int MAX_DEPTH = 100;

  private final int depth;
  private volatile @Nullable Thread bodyThread;

  // Only the strand's thread touches these.
  private final Siblings names = new Siblings();
  private final Children waiting = new Children();
  private @Nullable String failedStep;

  GroupScope(Case self) {
    super(self);
    depth = self.parent() instanceof GroupScope group ? group.depth + 1 : 0;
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
  void runChildren(boolean completed) {
    if (!completed) {
      waiting.skipParallel("the body of " + describe() + " did not finish");
    } else if (names.isEmpty() && results.outcome() == Outcome.PASSED) {
      fail(
          new Mistake(
              describe()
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
    boolean passed = waiting.runParallel(lifecycle.strand());
    budget().resume();
    return passed;
  }

  @Override
  public boolean run(String name, Body<TestScope> body) {
    return start("run", name, Case.Mode.SERIAL, false, body);
  }

  @Override
  public boolean step(String name, Body<TestScope> body) {
    return start("step", name, Case.Mode.STEP, false, body);
  }

  @Override
  public void parallel(String name, Body<TestScope> body) {
    start("parallel", name, Case.Mode.PARALLEL, false, body);
  }

  @Override
  public boolean group(String name, Body<TestGroup> body) {
    return start("group", name, Case.Mode.SERIAL, true, body);
  }

  @Override
  public void parallelGroup(String name, Body<TestGroup> body) {
    start("parallelGroup", name, Case.Mode.PARALLEL, true, body);
  }

  @Override
  public boolean join() {
    return fromBody("join", this::runWaiting);
  }

  private boolean start(String call, String wanted, Case.Mode mode, boolean isGroup, Body<?> body) {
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
    return fromBody(call, () -> declare(names.unique(wanted), mode, isGroup, body));
  }

  private boolean declare(String name, Case.Mode mode, boolean isGroup, Body<?> body) {
    Selection below =
        self.selection() == Selection.ALL
            ? Selection.ALL
            : self.selection().subtest(name, path() + "/" + NamePattern.escape(name), isGroup);
    // Whatever is selected may build on what a step leaves behind.
    if (below == null && mode != Case.Mode.STEP) {
      return true;
    }
    Scope child =
        of(
            new Case(
                this,
                self.suite(),
                null,
                name,
                mode,
                isGroup,
                below == null ? Selection.ALL : below,
                body));
    if (mode == Case.Mode.PARALLEL) {
      waiting.add(child);
      return true;
    }
    if (mode == Case.Mode.STEP && failedStep != null) {
      child.lifecycle.skipUnstarted("the step '" + failedStep + "' failed");
      return false;
    }
    child.lifecycle.proceed(lifecycle.strand());
    if (mode == Case.Mode.STEP && child.failed()) {
      failedStep = name;
    }
    return !child.failed();
  }

  /** Steps out of the body into the engine, and stops the body afterwards if it must not go on. */
  private boolean fromBody(String call, BooleanSupplier work) {
    Strand strand = lifecycle.strand();
    if (bodyThread != Thread.currentThread()) {
      throw misuse(call, "outside its body, or on another thread");
    }
    strand.refuseIfAbandoned();
    if (strand.top != lifecycle) {
      throw misuse(call, "from inside one of its subtests");
    }
    ScopeExit exitBefore = exit;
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
      throw new ScopeExit(budget().owner, budget().blameOwner("", new Throwable().getStackTrace()));
    }
    ScopeExit stop = exit;
    if (stop != null && stop != exitBefore) {
      throw stop;
    }
    return passed;
  }

  private RuntimeException misuse(String call, String where) {
    Mistake mistake =
        new Mistake(
            call
                + "() was called on "
                + describe()
                + " "
                + where
                + ". Only a group's own body starts its subtests. To nest them, use group(name, g"
                + " -> ...) and call g.");
    Scope caller =
        Bindings.currentOwner() instanceof Scope scope && scope.run() == run() ? scope : this;
    caller.fail(mistake);
    return new ScopeExit(caller, mistake);
  }
}
