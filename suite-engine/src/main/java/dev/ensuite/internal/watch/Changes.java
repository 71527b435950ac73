package dev.ensuite.internal.watch;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Tells when the build has written something, and then paused. Not thread-safe. */
final class Changes {
  private static final long LEAST_PAUSE_MILLIS = 25;
  private static final long QUIET_NANOS = 100_000_000;

  // A resource that changes during so many runs in a row is written by the tests themselves.
  private static final int RUNS_TO_KNOW_OUTPUT = 3;

  private final List<Path> roots;
  private final Set<Path> output = new HashSet<>();
  private Map<Path, Integer> writtenDuringRuns = Map.of();
  private Stamps taken;
  private Stamps latest;
  private long latestSince = System.nanoTime();
  private long lookNanos;

  Changes(List<Path> roots) throws IOException {
    this.roots = roots;
    taken = Stamps.of(roots);
    latest = taken;
  }

  /** Looking takes a fifth of the time at most, however large the project is. */
  long pauseMillis() {
    return Math.max(LEAST_PAUSE_MILLIS, 4 * lookNanos / 1_000_000);
  }

  private void look() throws IOException {
    long began = System.nanoTime();
    Stamps now = Stamps.of(roots);
    lookNanos = System.nanoTime() - began;
    if (!now.equals(latest)) {
      latest = now;
      latestSince = System.nanoTime();
    }
  }

  boolean haveSettled() throws IOException {
    Stamps before = latest;
    look();
    output.removeAll(latest.changedSince(before)); // no test has written these
    return System.nanoTime() - latestSince >= QUIET_NANOS
        && !output.containsAll(latest.changedSince(taken));
  }

  /** Returns what has changed since the last call. */
  Set<Path> take() throws IOException {
    look();
    Set<Path> changed = latest.changedSince(taken);
    taken = latest;
    return changed;
  }

  void runEnded() throws IOException {
    look();
    Map<Path, Integer> counts = new HashMap<>();
    for (Path file : latest.changedSince(taken)) {
      // By its folder, since tests may make up a new name each time.
      int runs = writtenDuringRuns.getOrDefault(file.getParent(), 0) + 1;
      if (!file.toString().matches(".*\\.(class|jar)")) {
        counts.put(file.getParent(), runs);
        if (runs >= RUNS_TO_KNOW_OUTPUT && output.add(file)) {
          Protocol.say(file + " changes during every run, so that alone starts no other.");
        }
      }
    }
    writtenDuringRuns = counts;
  }
}
