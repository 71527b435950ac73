package dev.ensuite.internal.time;

import dev.ensuite.internal.schedule.Job;
import dev.ensuite.internal.schedule.Scheduler;
import dev.ensuite.internal.stray.TestThread;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;

/**
 * One request to run something. The work runs on daemon threads, which can be abandoned, while the
 * calling thread enforces the deadlines.
 */
public final class Execution {
  private static final long PATROL_MILLIS = 20;

  // The engine goes on after a fault of its own, so that teardown happens, but not for ever.
  private static final int MAX_FAULTS = 1000;

  /** Work with a deadline. */
  interface Watched {
    void patrol();
  }

  final Scheduler scheduler;
  final Stop stop;
  final Set<Watched> watched = ConcurrentHashMap.newKeySet();
  private final AtomicInteger faults = new AtomicInteger();

  public Execution(int parallelism, Stop stop) {
    this.scheduler = new Scheduler(parallelism, TestThread::new);
    this.stop = stop;
  }

  /** Blocks until the work has ended. An interrupt stops the run, and is kept for the caller. */
  public void drive(Job root) {
    boolean interrupted = Thread.interrupted();
    scheduler.start(root);
    boolean ended = false;
    while (!ended) {
      try {
        ended = scheduler.awaitEnd(PATROL_MILLIS);
        patrol();
      } catch (InterruptedException e) {
        interrupted = true;
        stop.abort("the run was interrupted");
      } catch (OutOfMemoryError e) {
        // A test is filling the heap and will get its own error. The next round will have room.
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(PATROL_MILLIS));
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** Checks every deadline once. */
  public void patrol() {
    for (Watched work : watched) {
      try {
        work.patrol();
      } catch (RuntimeException e) {
        fault(e);
      }
    }
  }

  void fault(Throwable fault) {
    int count = faults.incrementAndGet();
    if (count > MAX_FAULTS) {
      throw new IllegalStateException("There were too many faults to go on", fault);
    }
    stop.fault(fault);
  }
}
