package dev.ensuite.internal.time;

import static java.util.Objects.requireNonNull;

import dev.ensuite.internal.failure.Failures;
import dev.ensuite.internal.schedule.Claim;
import dev.ensuite.internal.schedule.Job;
import dev.ensuite.internal.schedule.Scheduler;
import dev.ensuite.internal.stray.TestThread;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * One line of work: a parallel scope, or the list of suites, with the serial scopes nested in it.
 * It keeps one thread unless that thread ignores a timeout. Then a new thread finishes the open
 * scopes, and the old one unwinds through {@link Abandoned} should it ever come back.
 */
public final class Strand implements Job, Execution.Watched {
  private static final long GRACE_SECONDS = 5;
  private static final long GRACE_SECONDS_WHEN_ABORTED = 2;

  /** Work for a strand. After a takeover it is called again, and must do only what is left. */
  public interface Work {
    void proceed(Strand on);
  }

  /** A scope that has begun on a strand. */
  public interface Open extends Work {
    /** Records that the budget ran out while {@code thread} ran this scope. */
    Throwable timeOut(Budget expired, Thread thread);

    /** The thread whose stack shows where the scope is stuck. */
    Thread stuckThread(Thread own);
  }

  /** Thrown on a thread that has been replaced, to keep it out of the engine. */
  public static final class Abandoned extends Error {
    Abandoned() {
      super("This thread was abandoned after a timeout", null, false, false);
    }
  }

  /** A stretch of user code under a deadline. The fields are guarded by the strand. */
  public static final class Watch {
    private final Open scope;
    private final Budget budget;
    private @Nullable Throwable timeout;
    private long interruptedAt;

    public Watch(Open scope, Budget budget) {
      this.scope = scope;
      this.budget = budget;
    }

    /** Ask once the watch has been left. */
    public boolean timedOut() {
      return timeout != null;
    }
  }

  private final Execution execution;
  private final @Nullable Claim claim;

  /** Null on a host's thread, which can be interrupted but not replaced, and once it is done. */
  private volatile @Nullable Work work;

  /** The innermost open scope. Only the strand's thread touches it. */
  private @Nullable Open top;

  // Guarded by this.
  private @Nullable Thread thread;
  private @Nullable Watch watch;

  public Strand(Execution execution, @Nullable Claim claim, @Nullable Work work) {
    this.execution = execution;
    this.claim = claim;
    this.work = work;
  }

  /** Returns a strand for work that is to run beside this one's. */
  public Strand fork(@Nullable Claim its, Work parallel) {
    return new Strand(execution, its, parallel);
  }

  public Scheduler scheduler() {
    return execution.scheduler;
  }

  /** Makes the calling thread the strand's. */
  public Strand moveHere() {
    synchronized (this) {
      thread = Thread.currentThread();
    }
    execution.watched.add(this);
    return this;
  }

  public void retire() {
    work = null;
    execution.watched.remove(this);
  }

  @Override
  public @Nullable Claim claim() {
    return claim;
  }

  @Override
  public boolean run() {
    moveHere();
    while (work != null) {
      try {
        finishScopesAbove(null);
        requireNonNull(work).proceed(this);
        retire();
      } catch (Abandoned e) {
        return false;
      } catch (Throwable fault) {
        execution.fault(fault);
      }
    }
    return true;
  }

  /** Makes a scope the innermost, and returns the one that was. */
  public @Nullable Open swapTop(@Nullable Open scope) {
    Open outer = top;
    top = scope;
    return outer;
  }

  public boolean hasOnTop(Open scope) {
    return top == scope;
  }

  /** Ends the scopes that an abandoned thread, or an error inside the engine, has left open. */
  public void finishScopesAbove(@Nullable Open base) {
    while (top != base && top != null) {
      top.proceed(this);
    }
  }

  /** Enters user code, or with null leaves it. Returns the watch that was in force. */
  public synchronized @Nullable Watch watch(@Nullable Watch next) {
    refuseIfAbandoned();
    Watch previous = watch;
    watch = next;
    return previous;
  }

  public synchronized void refuseIfAbandoned() {
    if (thread != Thread.currentThread()) {
      throw new Abandoned();
    }
  }

  /** Interrupts user code that is past its deadline, and abandons it if that does not help. */
  @Override
  public synchronized void patrol() {
    if (watch == null || thread == null || !watch.budget.isOver()) {
      return;
    }
    long grace = execution.stop.abortReason() == null ? GRACE_SECONDS : GRACE_SECONDS_WHEN_ABORTED;
    if (watch.timeout == null) {
      watch.timeout = watch.scope.timeOut(watch.budget, thread);
      watch.interruptedAt = System.nanoTime();
      TestThread.interruptAnyway(thread);
    } else if (work != null
        && System.nanoTime() - watch.interruptedAt > TimeUnit.SECONDS.toNanos(grace)) {
      Thread stuck = watch.scope.stuckThread(thread);
      Throwable note =
          Failures.stuck(
              "Thread '"
                  + stuck.getName()
                  + "' ignored the interrupt for "
                  + grace
                  + "s and was abandoned here",
              stuck.getStackTrace());
      Failures.trim(note);
      watch.timeout.addSuppressed(note);
      thread = null;
      watch = null;
      execution.scheduler.takeOver(this);
    }
  }
}
