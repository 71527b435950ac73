package dev.ensuite.internal.schedule;

import org.jspecify.annotations.Nullable;

/** Work that gets a thread and a slot. */
public interface Job {
  /** Returns what must be held before the job starts, if anything. */
  @Nullable Claim claim();

  /**
   * Does the work, or after a takeover what is left of it.
   *
   * @return false if another thread has taken the job over
   */
  boolean run();
}
