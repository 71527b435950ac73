package dev.ensuite.internal.scope;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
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
    List<Results> results = new ArrayList<>(parallel.size());
    List<Strand> jobs = new ArrayList<>(parallel.size());
    for (Scope child : parallel) {
      results.add(child.results);
      jobs.add(new Strand(strand.execution, child.claim(), child.lifecycle::proceed));
    }
    parallel = new ArrayList<>();
    if (!jobs.isEmpty()) {
      strand.execution.scheduler.runAll(jobs);
    }
    return results.stream().noneMatch(Results::failed);
  }

  void skipParallel(String reason) {
    parallel.forEach(child -> child.lifecycle.skipUnstarted(reason));
    parallel = new ArrayList<>();
  }

  /** The order depends on seed and name alone, so it holds for any selection of the items. */
  static <T> List<T> shuffled(List<T> items, @Nullable Long seed, Function<T, String> name) {
    if (seed == null) {
      return items;
    }
    long mixed = new SplittableRandom(seed).nextLong();
    return items.stream()
        .sorted(
            Comparator.comparingLong(
                item -> new SplittableRandom(mixed ^ name.apply(item).hashCode()).nextLong()))
        .toList();
  }
}
