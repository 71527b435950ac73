package dev.ensuite.internal.scope;

import static java.util.Objects.requireNonNull;

import dev.ensuite.internal.schedule.Claim;
import dev.ensuite.internal.schedule.Job;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One line of work: a parallel scope, or the list of suites, with the serial scopes nested in it.
 * It keeps one thread unless that thread ignores a timeout. Then a new thread finishes the open
 * scopes, and the old one unwinds through {@link Abandoned} should it ever come back.
 */
final class Strand extends Job {
  private static final long GRACE_SECONDS = 5;
  private static final long GRACE_SECONDS_WHEN_ABORTED = 2;

  /** Thrown on a thread that has been replaced, to keep it out of the engine. */
  static final class Abandoned extends Error {
    Abandoned() {
      super("This thread was abandoned after a timeout", null, false, false);
    }
  }

  /** A stretch of user code under a deadline. The fields are guarded by the strand. */
  static final class Watch {
    final Lifecycle lifecycle;
    final Budget budget;
    @Nullable Throwable timeout;
    private long interruptedAt;

    Watch(Lifecycle lifecycle, Budget budget) {
      this.lifecycle = lifecycle;
      this.budget = budget;
    }
  }

  final Execution execution;
  private final @Nullable Claim claim;

  /** Null on a host's thread, which can be interrupted but not replaced. */
  private final @Nullable Consumer<Strand> work;

  /** The innermost open scope. Only the strand's thread touches it. */
  @Nullable Lifecycle top;

  // Guarded by this.
  private @Nullable Thread thread;
  private @Nullable Watch watch;

  /** {@code work} is called again after a takeover, and must then do only what is left. */
  Strand(Execution execution, @Nullable Claim claim, @Nullable Consumer<Strand> work) {
    this.execution = execution;
    this.claim = claim;
    this.work = work;
  }

  static Strand hosted(Execution execution) {
    return new Strand(execution, null, null).moveHere();
  }

  Strand moveHere() {
    synchronized (this) {
      thread = Thread.currentThread();
    }
    execution.strands.add(this);
    return this;
  }

  @Override
  protected @Nullable Claim claim() {
    return claim;
  }

  @Override
  protected boolean run() {
    moveHere();
    try {
      finishScopesAbove(null);
      requireNonNull(work).accept(this);
    } catch (Abandoned e) {
      return false;
    }
    execution.strands.remove(this);
    return true;
  }

  /** Ends the scopes that an abandoned thread, or an error inside the engine, has left open. */
  void finishScopesAbove(@Nullable Lifecycle base) {
    while (top != base && top != null) {
      top.proceed(this);
    }
  }

  /** Enters user code, or with null leaves it. Returns the watch that was in force. */
  synchronized @Nullable Watch watch(@Nullable Watch next) {
    refuseIfAbandoned();
    Watch previous = watch;
    watch = next;
    return previous;
  }

  synchronized void refuseIfAbandoned() {
    if (thread != Thread.currentThread()) {
      throw new Abandoned();
    }
  }

  /** Interrupts user code that is past its deadline, and abandons it if that does not help. */
  synchronized void patrol() {
    if (watch == null || thread == null || !watch.budget.isOver()) {
      return;
    }
    long grace = execution.run.abortReason() == null ? GRACE_SECONDS : GRACE_SECONDS_WHEN_ABORTED;
    if (watch.timeout == null) {
      watch.timeout = watch.lifecycle.timeOut(watch.budget, thread);
      watch.interruptedAt = System.nanoTime();
      thread.interrupt();
    } else if (work != null
        && System.nanoTime() - watch.interruptedAt > TimeUnit.SECONDS.toNanos(grace)) {
      Thread stuck = watch.lifecycle.stuckThread(thread);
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
