package dev.ensuite.internal.phase;

import dev.ensuite.internal.failure.Failures;
import dev.ensuite.internal.stray.Origins;
import dev.ensuite.internal.tree.ScopeNode;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The threads that one scope has started with {@code async}. */
final class AsyncTasks {
  private static final long GRACE_MILLIS = 5000;

  private final ScopeNode scope;
  private final Map<Thread, InputWait> running = new ConcurrentHashMap<>();

  /** The tasks that teardown did not wait for, and the call in which each was blocked. */
  private final Map<Thread, StackTraceElement> left = new ConcurrentHashMap<>();

  private volatile boolean interrupted;

  AsyncTasks(ScopeNode scope) {
    this.scope = scope;
  }

  <V extends @Nullable Object> Future<V> start(Callable<V> task) {
    Task<V> future = new Task<>(task);
    Runnable work =
        () -> {
          try {
            Origins.track();
            future.run();
          } finally {
            running.remove(Thread.currentThread());
          }
        };
    Thread thread = new Thread(work, "ensuite-async " + scope.results().path());
    thread.setDaemon(true);
    running.put(thread, new InputWait(thread));
    thread.start();
    return future;
  }

  @Nullable Thread anyRunning() {
    for (Thread thread : running.keySet()) {
      if (thread.isAlive()) {
        return thread;
      }
    }
    return null;
  }

  boolean wereLeft() {
    return !left.isEmpty();
  }

  void interruptAll() {
    interrupted = true;
    running.keySet().forEach(Thread::interrupt);
  }

  /**
   * Waits for every task. One that waits for a signal from a body that has thrown would wait until
   * the timeout, so with {@code bodyThrew} the tasks are interrupted after a grace. With {@code
   * mayLeave}, it also returns once all that remain are stuck on input.
   */
  void await(boolean bodyThrew, boolean mayLeave) {
    long started = System.nanoTime();
    for (Thread thread = anyRunning(); thread != null; thread = anyRunning()) {
      try {
        thread.join(wereLeft() ? 20 : 100);
      } catch (InterruptedException e) {
        interruptAll();
      }
      if (bodyThrew
          && !interrupted
          && TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - started) > GRACE_MILLIS) {
        interruptAll();
      }
      if (mayLeave && thread.isAlive() && leaveIfAllAreStuck()) {
        return;
      }
    }
  }

  private boolean leaveIfAllAreStuck() {
    Map<Thread, StackTraceElement> stuck = new HashMap<>();
    boolean all = true;
    for (Map.Entry<Thread, InputWait> task : running.entrySet()) {
      StackTraceElement call = task.getValue().stuckIn();
      all &= call != null;
      if (call != null) {
        stuck.put(task.getKey(), call);
      }
    }
    if (all) {
      left.putAll(stuck);
    }
    return all;
  }

  private final class Task<V extends @Nullable Object> extends FutureTask<V> {
    Task(Callable<V> task) {
      super(task);
    }

    /** Called on the task's thread for whatever it throws, cancelled or not. */
    @Override
    protected void setException(Throwable thrown) {
      boolean askedToStop = interrupted || isCancelled();
      StackTraceElement call = left.get(Thread.currentThread());
      boolean cutOff = call != null && !Failures.comesFromAssertion(thrown);
      if (call != null && cutOff && !askedToStop) {
        scope.fail(
            Failures.explained(
                "An async task of "
                    + scope
                    + " was blocked in "
                    + call.getMethodName()
                    + "(), so teardown went on without it. If it is to finish, call get() on its"
                    + " future. If a cleanup is to stop it, let it catch what it threw: ",
                thrown));
      } else if (!askedToStop || !(cutOff || Failures.comesFromInterrupt(thrown))) {
        scope.absorb(thrown);
      }
      super.setException(thrown);
    }
  }
}
