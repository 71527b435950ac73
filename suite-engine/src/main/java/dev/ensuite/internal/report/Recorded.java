package dev.ensuite.internal.report;

import dev.ensuite.HookTime;
import dev.ensuite.TestStats;
import java.time.Instant;
import java.util.List;

/** What the report needs of a scope beyond its public stats. */
public interface Recorded extends TestStats {
  Instant bodyStart();

  Instant bodyEnd();

  /** Returns the times of the cleanups that helpers registered in their before-hooks. */
  List<HookTime> cleanupTimes();

  /** Returns which of its runs under {@code ensuite.repeat} this is, from 1. */
  int repetition();

  /** Returns whether it, or a subtest of it, failed in an earlier try. */
  boolean failedEarlier();

  /** Returns what a failed scope logged and printed. */
  String transcript();
}
