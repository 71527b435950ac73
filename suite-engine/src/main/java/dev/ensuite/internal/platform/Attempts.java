package dev.ensuite.internal.platform;

import dev.ensuite.Outcome;
import dev.ensuite.SuiteStats;
import dev.ensuite.TestStats;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * What has already run in this session, for suites that failed. A subtest that a failure kept from
 * running must get its turn in the rerun, or a flake would hide it.
 */
final class Attempts {
  private final Map<Class<?>, Set<String>> pathsRun = new ConcurrentHashMap<>();

  /** Returns the paths that ran to an outcome, or null if the suite has not failed before. */
  @Nullable Set<String> earlier(Class<?> suite) {
    return pathsRun.get(suite);
  }

  void record(Class<?> suite, SuiteStats stats) {
    if (!stats.passed() || pathsRun.containsKey(suite)) {
      Set<String> paths = pathsRun.computeIfAbsent(suite, key -> ConcurrentHashMap.newKeySet());
      stats.tests().forEach(test -> collect(test, paths));
    }
  }

  private static void collect(TestStats stats, Set<String> paths) {
    if (stats.outcome() != Outcome.SKIPPED) {
      paths.add(stats.path());
      stats.subtests().forEach(subtest -> collect(subtest, paths));
    }
  }
}
