package dev.ensuite.internal.scope;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** Scopes that wait for their turn: the serial ones in order, then the parallel ones together. */
final class Children {
  private final Deque<Scope> serial = new ArrayDeque<>();
  private List<Scope> parallel = new ArrayList<>();

  void add(Scope child) {
    (child.isParallel() ? parallel : serial).add(child);
  }

  /** After a takeover this goes on with the next child. */
  void runSerial(Strand strand) {
    for (Scope child = serial.poll(); child != null; child = serial.poll()) {
      child.lifecycle.proceed(strand);
    }
  }

  boolean hasParallel() {
    return !parallel.isEmpty();
  }

  /** Returns true if none failed. */
  boolean runParallel(Strand strand) {
    if (parallel.isEmpty()) {
      return true;
    }
    List<Results> results = new ArrayList<>(parallel.size());
    List<Strand> jobs = new ArrayList<>(parallel.size());
    for (Scope child : parallel) {
      results.add(child.results);
      jobs.add(new Strand(strand.execution, child.claim(), child.lifecycle::proceed));
    }
    parallel = new ArrayList<>();
    strand.execution.scheduler.runAll(jobs);
    for (Results result : results) {
      if (result.failed()) {
        return false;
      }
    }
    return true;
  }

  void skipParallel(String reason) {
    parallel.forEach(child -> child.lifecycle.skipUnstarted(reason));
    parallel = new ArrayList<>();
  }

  /**
   * A shuffled order depends on seed and name alone, so it holds for any selection of the items.
   */
  void addAll(List<Scope> children, @Nullable Long seed) {
    if (seed != null) {
      long mixed = new SplittableRandom(seed).nextLong();
      children.sort(
          Comparator.comparingLong(
              child -> new SplittableRandom(mixed ^ child.orderName().hashCode()).nextLong()));
    }
    for (Scope child : children) {
      add(child);
    }
  }
}
