package dev.ensuite.internal.scope;

import static java.util.Objects.requireNonNull;

import dev.ensuite.Action;
import dev.ensuite.internal.context.Bindings;
import dev.ensuite.internal.output.OutputBuffer;
import dev.ensuite.internal.schedule.Claim;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * Takes one scope from start to end. Each phase is marked as done before its user code is called,
 * so a second thread can carry on where an abandoned one stopped.
 */
final class Lifecycle {
  private enum Phase {
    NEW,
    BODY,
    CHILDREN,
    BODY_ENDED,
    TEARDOWN,
    ENDED
  }

  private final Scope scope;

  // Only the strand's thread touches these.
  private Phase phase = Phase.NEW;
  private boolean completed;
  private @Nullable Lifecycle outerOnStrand;
  private @Nullable Strand strand;

  private volatile @Nullable Budget budget;
  private volatile boolean awaitingTasks;

  // Guarded by this.
  private @Nullable Deque<Action> stack;
  private @Nullable AsyncTasks tasks;
  private boolean tasksToAwait;
  private boolean sealed;
  private @Nullable Budget timedOutOn;
  private @Nullable Throwable timeout;

  Lifecycle(Scope scope) {
    this.scope = scope;
  }

  Strand strand() {
    return requireNonNull(strand);
  }

  /** The budget of the user code that runs, or last ran. */
  @Nullable Budget budget() {
    return budget;
  }

  /** Runs the scope, or what is left of it, and leaves the thread as it found it. */
  void proceed(Strand on) {
    Thread thread = Thread.currentThread();
    ClassLoader loader = thread.getContextClassLoader();
    boolean interrupted = Thread.interrupted();
    Bindings outer = Bindings.swap(null);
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
  void resume(boolean bodyCompleted) {
    completed &= bodyCompleted;
    proceed(strand().moveHere());
  }

  private void advance(Strand on) {
    if (phase == Phase.NEW) {
      begin(on);
    }
    if (phase == Phase.BODY) {
      phase = Phase.CHILDREN;
      completed = scope.setUpAndRun();
      if (scope.isHosted()) {
        budget = null;
        return;
      }
    }
    if (phase == Phase.CHILDREN) {
      scope.runChildren(completed);
      phase = Phase.BODY_ENDED;
    }
    if (phase == Phase.BODY_ENDED) {
      while (takeTasks()) {
        awaitTasks(scope.budgetForTasks());
      }
      phase = Phase.TEARDOWN;
      scope.beforeTeardown();
      scope.results.markBodyEnd();
    }
    if (phase == Phase.TEARDOWN) {
      tearDown();
      end(on);
    }
  }

  private void begin(Strand on) {
    strand = on;
    Claim claim = scope.claim();
    if (claim != null) {
      on.execution.scheduler.acquire(claim);
    }
    String reason = scope.reasonNotToStart();
    if (reason != null) {
      skipUnstarted(reason);
      release(claim);
      return;
    }
    outerOnStrand = on.top;
    on.top = this;
    phase = Phase.BODY;
    scope.inherit();
    scope.results.markStart();
    scope.reporter().started();
  }

  void skipUnstarted(String reason) {
    phase = Phase.ENDED;
    scope.results.skip(reason, null);
    scope.results.close();
    scope.reporter().skipped(reason);
  }

  /** Ends a run that has no teardown and nothing to show, without the cost of a thread. */
  synchronized boolean endIfIdle() {
    sealed = stack == null && tasks == null && !scope.failed();
    if (sealed) {
      scope.results.close();
    }
    return sealed;
  }

  private void tearDown() {
    while (true) {
      if (takeTasks()) {
        awaitTasks(teardownBudget(" waiting for an async task"));
      }
      Action entry;
      synchronized (this) {
        entry = stack == null ? null : stack.poll();
        if (entry == null && !tasksToAwait) {
          sealed = true;
          return;
        }
      }
      if (entry != null) {
        Thread.interrupted();
        attempt(teardownBudget(entry instanceof Hooks.Call ? entry : " in a cleanup"), entry);
      }
    }
  }

  private Budget teardownBudget(Object doing) {
    return new Budget(scope, scope.run().settings.timeout, doing, true);
  }

  private void end(Strand on) {
    phase = Phase.ENDED;
    on.top = outerOnStrand;
    Thread.interrupted();
    scope.results.close();
    OutputBuffer output = scope.endOutput();
    scope
        .reporter()
        .finished(new Reporter.Ending(scope.results.failures(), scope.results.skipCause(), output));
    scope.afterEnd();
    release(scope.claim());
  }

  private void release(@Nullable Claim claim) {
    if (claim != null) {
      strand().execution.scheduler.release(claim, true);
    }
  }

  /** Calls user code under a deadline. Returns whether it came back normally and in time. */
  boolean attempt(Budget within, Action code) {
    Strand on = strand();
    Strand.Watch watch = new Strand.Watch(this, within);
    Throwable thrown = null;
    budget = within;
    on.watch(watch);
    Bindings.swap(scope.hooks.bindings());
    try {
      code.run();
    } catch (Throwable e) {
      thrown = e;
    }
    Bindings.swap(null);
    on.watch(null);
    on.finishScopesAbove(this);
    if (watch.timeout != null && thrown != null && Failures.comesFromInterrupt(thrown)) {
      return false; // the timeout says it all, and has the same stack
    }
    if (thrown != null) {
      scope.absorb(thrown);
    }
    return thrown == null && watch.timeout == null;
  }

  /** Records that the budget ran out while {@code thread} ran this scope. Called by the patrol. */
  Throwable timeOut(Budget expired, Thread thread) {
    StackTraceElement[] where = stuckThread(thread).getStackTrace();
    Throwable failure;
    synchronized (this) {
      if (tasks != null) {
        tasks.interruptAll();
      }
      failure = timedOutOn == expired ? timeout : null;
    }
    if (failure == null && expired.owner == scope) {
      failure = expired.blameOwner(awaitingTasks ? ", in an async task" : "", where);
    } else if (failure == null) {
      failure =
          Failures.stuck(
              scope.describe() + " was interrupted: its test " + expired.expiry(), where);
      scope.fail(failure);
      expired.blameOwner(", in " + scope.describe(), where);
    }
    synchronized (this) {
      timedOutOn = expired;
      timeout = failure;
    }
    return failure;
  }

  /** The thread whose stack shows where the scope is stuck. */
  synchronized Thread stuckThread(Thread own) {
    Thread task = awaitingTasks && tasks != null ? tasks.anyRunning() : null;
    return task == null ? own : task;
  }

  /** Returns false if teardown is over. */
  synchronized boolean push(Action action, boolean last) {
    if (!sealed) {
      stack = stack == null ? new ArrayDeque<>(4) : stack;
      if (last) {
        stack.addLast(action);
      } else {
        stack.push(action);
      }
    }
    return !sealed;
  }

  /** Returns null if teardown is over. */
  synchronized <V extends @Nullable Object> @Nullable Future<V> startTask(Callable<V> task) {
    if (sealed) {
      return null;
    }
    tasks = tasks == null ? new AsyncTasks(scope) : tasks;
    tasksToAwait = true;
    return tasks.start(task);
  }

  private synchronized boolean takeTasks() {
    boolean any = tasksToAwait;
    tasksToAwait = false;
    awaitingTasks = any;
    return any;
  }

  private void awaitTasks(Budget within) {
    AsyncTasks started;
    synchronized (this) {
      started = requireNonNull(tasks);
    }
    boolean bodyThrew = !completed && phase != Phase.TEARDOWN;
    Thread.interrupted();
    attempt(within, () -> started.await(bodyThrew));
    awaitingTasks = false;
  }
}
