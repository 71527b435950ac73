package dev.ensuite.internal.phase;

import static java.util.Objects.requireNonNull;

import dev.ensuite.Action;
import dev.ensuite.internal.config.Mistake;
import dev.ensuite.internal.context.Bindings;
import dev.ensuite.internal.context.Carrier;
import dev.ensuite.internal.failure.Failures;
import dev.ensuite.internal.failure.StandIns;
import dev.ensuite.internal.schedule.Claim;
import dev.ensuite.internal.stray.Origins;
import dev.ensuite.internal.stray.Settling;
import dev.ensuite.internal.time.Budget;
import dev.ensuite.internal.time.Stop;
import dev.ensuite.internal.time.Strand;
import dev.ensuite.internal.tree.ScopeNode;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * Takes one scope from start to end. Each phase is marked as done before its user code is called,
 * so a second thread can carry on where an abandoned one stopped.
 */
public final class Lifecycle implements Strand.Open {
  private enum Phase {
    NEW,
    BODY,
    CHILDREN,
    BODY_ENDED,
    TEARDOWN,
    TORN_DOWN,
    ENDED
  }

  /** A step of teardown that can say what it is, as in " in afterTest of Postgres db". */
  public interface Described extends Action {}

  private final ScopeNode node;
  private final Phases phases;
  private final Stop stop;
  private final Teardown teardown = new Teardown();

  // Only the strand's thread touches these.
  private Phase phase = Phase.NEW;
  private boolean completed;
  private boolean mayPause = true;
  private Strand.@Nullable Open outerOnStrand;
  private @Nullable Strand strand;

  private volatile @Nullable Budget budget;
  private volatile boolean awaitingTasks;

  // Only the patrol touches these.
  private @Nullable Budget timedOutOn;
  private @Nullable Throwable timeout;

  public Lifecycle(ScopeNode node, Phases phases, Stop stop) {
    this.node = node;
    this.phases = phases;
    this.stop = stop;
  }

  public Strand strand() {
    return requireNonNull(strand);
  }

  /** The budget of the user code that runs, or last ran. */
  public @Nullable Budget budget() {
    return budget;
  }

  /** Returns the time for one hook outside a test. */
  public Budget hookBudget(String doing) {
    return new Budget(node, stop, node.settings().timeout, doing, false);
  }

  private Budget teardownBudget(Object doing) {
    return new Budget(node, stop, node.settings().timeout, doing, true);
  }

  /** Runs the scope, or what is left of it, and leaves the thread as it found it. */
  @Override
  public void proceed(Strand on) {
    Thread thread = Thread.currentThread();
    ClassLoader loader = thread.getContextClassLoader();
    boolean interrupted = Thread.interrupted();
    Bindings outer = Bindings.swap(null);
    Origins.track();
    try {
      advance(on);
    } finally {
      Bindings.swap(outer);
      thread.setContextClassLoader(loader);
      Thread.interrupted();
      if (interrupted) {
        thread.interrupt();
      }
    }
  }

  /** Goes on after a host has run the body. */
  public void resume(boolean bodyCompleted) {
    completed &= bodyCompleted;
    proceed(strand().moveHere());
  }

  private void advance(Strand on) {
    if (phase == Phase.NEW) {
      begin(on);
    }
    if (phase == Phase.BODY) {
      phase = Phase.CHILDREN;
      completed = phases.setUpAndRun();
      if (phases.isHosted()) {
        budget = null;
        return;
      }
    }
    if (phase == Phase.CHILDREN) {
      phases.runChildren(completed);
      phase = Phase.BODY_ENDED;
    }
    if (phase == Phase.BODY_ENDED) {
      boolean more = true;
      while (more) {
        more = awaitTasks();
      }
      phase = Phase.TEARDOWN;
      Settling.await(node);
      phases.beforeTeardown();
      node.results().markBodyEnd();
    }
    if (phase == Phase.TEARDOWN) {
      tearDown();
      phase = Phase.TORN_DOWN;
      Action last = phases.afterTeardown();
      if (last != null) {
        attempt(teardownBudget(" in a cleanup"), last);
      }
    }
    if (phase == Phase.TORN_DOWN) {
      end(on);
    }
  }

  private void begin(Strand on) {
    strand = on;
    Claim claim = phases.claim();
    if (claim != null) {
      on.scheduler().acquire(claim);
    }
    String reason = phases.reasonNotToStart();
    if (reason != null) {
      try {
        skipUnstarted(reason);
      } finally {
        release();
      }
      return;
    }
    outerOnStrand = on.swapTop(this);
    phase = Phase.BODY;
    node.results().markStart();
    phases.begin();
  }

  public void skipUnstarted(String reason) {
    phase = Phase.ENDED;
    node.results().skip(reason, null);
    node.results().close();
    phases.reporter().skipped(reason);
  }

  /** Ends a run that has no teardown and nothing to show, without the cost of a thread. */
  public boolean endIfIdle() {
    boolean idle = !node.results().failed() && teardown.sealIfDone();
    if (idle) {
      node.results().close();
    }
    return idle;
  }

  private void tearDown() {
    explainFailure();
    mayPause = false;
    while (!teardown.sealIfDone()) {
      awaitTasks();
      Action entry = teardown.pop();
      if (entry != null) {
        Thread.interrupted();
        attempt(teardownBudget(entry instanceof Described ? entry : " in a cleanup"), entry);
      }
      explainFailure();
    }
  }

  public void onFailure(Action action) {
    teardown.onFailure(action);
  }

  private void explainFailure() {
    if (!node.results().failed() || node.results().failures().isEmpty()) {
      return;
    }
    for (Action action = teardown.popOnFailure();
        action != null;
        action = teardown.popOnFailure()) {
      Thread.interrupted();
      attempt(teardownBudget(" in onFailure"), action);
    }
    if (mayPause && node.settings().pause) {
      Pause.hold(node, stop, phases.budgetForTasks());
    }
  }

  /**
   * Waits for the async tasks, unless they wait for input that a cleanup may cut off. Returns true
   * if there were some and they have ended.
   */
  private boolean awaitTasks() {
    AsyncTasks tasks = teardown.takeTasks();
    if (tasks == null) {
      return false;
    }
    boolean mayLeave = teardown.hasEntries();
    boolean bodysTasks = phase != Phase.TEARDOWN || (tasks.wereLeft() && !mayLeave);
    boolean bodyThrew = !completed && phase != Phase.TEARDOWN;
    Thread.interrupted();
    awaitingTasks = true;
    attempt(
        bodysTasks ? phases.budgetForTasks() : teardownBudget(" waiting for an async task"),
        () -> tasks.await(bodyThrew, mayLeave));
    awaitingTasks = false;
    if (mayLeave && tasks.anyRunning() != null) {
      teardown.awaitTasksAgain();
      return false;
    }
    return true;
  }

  private void end(Strand on) {
    phase = Phase.ENDED;
    on.swapTop(outerOnStrand);
    outerOnStrand = null;
    Thread.interrupted();
    try {
      Settling.await(node);
      node.results().close();
      Origins.forget(node);
      phases.report();
    } finally {
      release();
    }
    phases.afterEnd(on);
  }

  private void release() {
    Claim claim = phases.claim();
    if (claim != null) {
      strand().scheduler().release(claim, true);
    }
  }

  /** Calls user code under a deadline. Returns whether it came back normally and in time. */
  public boolean attempt(Budget within, Action code) {
    Strand on = strand();
    Strand.Watch watch = new Strand.Watch(this, within);
    Throwable thrown = null;
    boolean readable = true;
    budget = within;
    on.watch(watch);
    Bindings.swap(phases.bindings());
    try {
      code.run();
    } catch (Throwable e) {
      thrown = e;
      readable = StandIns.isReadable(e); // its methods are user code too, and may hang
    }
    Bindings.swap(null);
    on.watch(null);
    on.finishScopesAbove(this);
    if (watch.timedOut() && thrown != null && (!readable || Failures.comesFromInterrupt(thrown))) {
      return false; // the timeout says it all, and has the same stack
    }
    if (thrown != null) {
      node.absorb(thrown);
    }
    return thrown == null && !watch.timedOut();
  }

  @Override
  public Throwable timeOut(Budget expired, Thread thread) {
    StackTraceElement[] where = stuckThread(thread).getStackTrace();
    AsyncTasks tasks = teardown.tasks();
    if (tasks != null) {
      tasks.interruptAll();
    }
    Throwable failure = timedOutOn == expired ? timeout : null;
    if (failure == null && expired.isOwnedBy(node)) {
      failure = expired.blameOwner(awaitingTasks ? ", in an async task" : "", where);
    } else if (failure == null) {
      failure = Failures.stuck(node + " was interrupted: its test " + expired.expiry(), where);
      node.fail(failure);
      expired.blameOwner(", in " + node, where);
    }
    timedOutOn = expired;
    timeout = failure;
    return failure;
  }

  @Override
  public Thread stuckThread(Thread own) {
    AsyncTasks tasks = teardown.tasks();
    Thread task = awaitingTasks && tasks != null ? tasks.anyRunning() : null;
    return task == null ? own : task;
  }

  /**
   * Adds a step of teardown. If that is over, the step runs at once and the result is a mistake.
   */
  public @Nullable Mistake push(Action action, Turn turn) {
    if (teardown.push(action, turn)) {
      return null;
    }
    Mistake late = new Mistake("A cleanup was registered after teardown, and was run at once.");
    try {
      action.run();
    } catch (Throwable e) {
      late.addSuppressed(e);
    }
    return late;
  }

  /** Returns null if teardown is over. */
  public <V extends @Nullable Object> @Nullable Future<V> startTask(Callable<V> task) {
    Carrier carrier = new Carrier(phases.bindings());
    return teardown.<V>start(node, () -> carrier.call(task));
  }
}
