package dev.ensuite.internal.scope;

import dev.ensuite.internal.schedule.Scheduler;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/**
 * One request to run something. The work runs on daemon threads, which can be abandoned, while the
 * calling thread enforces the deadlines.
 */
final class Execution {
  private static final long PATROL_MILLIS = 20;

  final RunScope run;
  final Scheduler scheduler;
  final Set<Strand> strands = ConcurrentHashMap.newKeySet();

  Execution(RunScope run) {
    this.run = run;
    this.scheduler = new Scheduler(run.settings.parallelism);
  }

  /** Blocks until the work has ended. An interrupt stops the run, and is kept for the caller. */
  void drive(Consumer<Strand> work) {
    boolean interrupted = Thread.interrupted();
    scheduler.start(new Strand(this, null, work));
    boolean ended = false;
    while (!ended) {
      try {
        ended = scheduler.awaitEnd(PATROL_MILLIS);
        for (Strand strand : strands) {
          strand.patrol();
        }
      } catch (InterruptedException e) {
        interrupted = true;
        run.abort("the run was interrupted");
      } catch (OutOfMemoryError e) {
        // A test is filling the heap and will get its own error. The next round will have room.
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(PATROL_MILLIS));
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
