package dev.ensuite.helpers.sandbox;

import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Delayed;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What one work has given to the application's executors. Safe on any thread. */
final class Tasks {

  private static final ThreadLocal<@Nullable Task> RUNNING = new ThreadLocal<>();

  /** One submission. */
  static final class Task {
    private final Supplier<@Nullable Future<?>> future;
    private final Runnable ifLate;
    private volatile boolean awaited;
    private volatile boolean dueLater;
    private volatile boolean done;

    /** {@code ifLate} runs if it begins only after its work has stopped waiting. */
    Task(Supplier<@Nullable Future<?>> future, Runnable ifLate) {
      this.future = future;
      this.ifLate = ifLate;
    }

    /** Whether this thread runs a task that nobody waits for. Nobody waits for its offspring. */
    static boolean isBackground() {
      Task running = RUNNING.get();
      return running != null && !running.awaited;
    }

    <V extends @Nullable Object> V run(Callable<V> body) throws Exception {
      Task outer = RUNNING.get();
      RUNNING.set(this);
      try {
        if (dueLater) {
          ifLate.run();
        }
        return body.call();
      } finally {
        RUNNING.set(outer);
        done = true;
      }
    }

    private boolean isOver() {
      Future<?> its = future.get();
      return done || (its != null && its.isCancelled());
    }

    private boolean isDueAfter(long deadline) {
      return future.get() instanceof Delayed delayed
          && delayed.getDelay(TimeUnit.NANOSECONDS) > Math.max(0, deadline - System.nanoTime());
    }
  }

  private final Queue<Task> pending = new ConcurrentLinkedQueue<>();
  private volatile boolean waiting;

  /**
   * Once the wait has begun, it takes only what the awaited tasks add. The lock keeps one from
   * adding its successor behind {@link #giveUp}.
   */
  synchronized void add(Task task) {
    Task parent = RUNNING.get();
    if (parent == null ? !waiting : parent.awaited) {
      task.awaited = true;
      pending.add(task);
    }
    for (Task oldest = pending.peek(); oldest != null && oldest.done; oldest = pending.peek()) {
      pending.remove(oldest);
    }
  }

  static long deadline() {
    return System.nanoTime() + Waits.TASKS.duration().toNanos();
  }

  /** Waits for all but those that are scheduled for after the deadline. */
  void await(long deadline) throws InterruptedException {
    waiting = true;
    try {
      while (pending.stream().anyMatch(task -> !task.isOver() && !task.isDueAfter(deadline))
          && System.nanoTime() - deadline < 0) {
        Thread.sleep(1);
      }
    } finally {
      waiting = false;
    }
  }

  /** Stops waiting for those that are left, and returns how many of them should have ended. */
  synchronized int giveUp() {
    int overdue = 0;
    for (Task task = pending.poll(); task != null; task = pending.poll()) {
      task.awaited = false;
      task.dueLater = task.isDueAfter(System.nanoTime());
      overdue += task.isOver() || task.dueLater ? 0 : 1;
    }
    return overdue;
  }
}
