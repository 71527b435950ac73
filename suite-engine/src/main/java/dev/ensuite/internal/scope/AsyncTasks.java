package dev.ensuite.internal.scope;

import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The threads that one scope has started with {@code async}. */
final class AsyncTasks {
  private static final long GRACE_MILLIS = 5000;

  private final Scope scope;
  private final Set<Thread> running = ConcurrentHashMap.newKeySet();
  private volatile boolean interrupted;

  AsyncTasks(Scope scope) {
    this.scope = scope;
  }

  <V extends @Nullable Object> Future<V> start(Callable<V> task) {
    Task<V> future = new Task<>(task);
    Runnable work =
        () -> {
          try {
            future.run();
          } finally {
            running.remove(Thread.currentThread());
          }
        };
    Thread thread = new Thread(scope.context().wrap(work), "ensuite-async " + scope.path());
    thread.setDaemon(true);
    running.add(thread);
    thread.start();
    return future;
  }

  @Nullable Thread anyRunning() {
    for (Thread thread : running) {
      if (thread.isAlive()) {
        return thread;
      }
    }
    return null;
  }

  void interruptAll() {
    interrupted = true;
    running.forEach(Thread::interrupt);
  }

  /**
   * Waits for every task. One that waits for a signal from a body that has thrown would wait until
   * the timeout, so with {@code bodyThrew} the tasks are interrupted after a grace.
   */
  void await(boolean bodyThrew) {
    long started = System.nanoTime();
    for (Thread thread = anyRunning(); thread != null; thread = anyRunning()) {
      try {
        thread.join(100);
      } catch (InterruptedException e) {
        interruptAll();
      }
      if (bodyThrew
          && !interrupted
          && TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - started) > GRACE_MILLIS) {
        interruptAll();
      }
    }
  }

  private final class Task<V extends @Nullable Object> extends FutureTask<V> {
    Task(Callable<V> task) {
      super(task);
    }

    /** Called on the task's thread for whatever it throws, cancelled or not. */
    @Override
    protected void setException(Throwable thrown) {
      boolean askedToStop = (interrupted || isCancelled()) && Failures.comesFromInterrupt(thrown);
      if (!askedToStop) {
        scope.absorb(thrown);
      }
      super.setException(thrown);
    }
  }
}
