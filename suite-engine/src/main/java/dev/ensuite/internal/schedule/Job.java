package dev.ensuite.internal.schedule;

import org.jspecify.annotations.Nullable;

/** Work that gets a thread and a slot. */
public abstract class Job {
  // Guarded by the scheduler's lock.
  Scheduler.@Nullable Batch batch;

  /** Returns what must be held before the job starts, if anything. */
  protected abstract @Nullable Claim claim();

  /**
   * Does the work, or after {@link Scheduler#takeOver} what is left of it.
   *
   * @return false if another thread has taken the job over
   */
  protected abstract boolean run();
}
