package dev.ensuite.internal.subtest;

import dev.ensuite.internal.schedule.Job;
import dev.ensuite.internal.scope.Scope;
import dev.ensuite.internal.time.Strand;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Scopes that wait for their turn: the serial ones in order, then the parallel ones together. Each
 * is let go as it starts, so that its context can be collected when it ends.
 */
public final class Children {
  private final Deque<Scope> serial = new ArrayDeque<>();
  private final Deque<Scope> parallel = new ArrayDeque<>();

  void add(Scope child) {
    (child.isParallel() ? parallel : serial).add(child);
  }

  /**
   * Empties the list. A shuffled order depends on seed and name alone, so it holds for any
   * selection of the items.
   */
  public void addAll(List<Scope> children, @Nullable Long seed) {
    if (seed != null) {
      long mixed = new SplittableRandom(seed).nextLong();
      children.sort(
          Comparator.comparingLong(
              child -> new SplittableRandom(mixed ^ child.orderName().hashCode()).nextLong()));
    }
    for (Scope child : children) {
      add(child);
    }
    children.clear();
  }

  /** After a takeover this goes on with the next child. */
  public void runSerial(Strand strand) {
    while (!serial.isEmpty()) {
      serial.remove().lifecycle().proceed(strand);
    }
  }

  public boolean hasParallel() {
    return !parallel.isEmpty();
  }

  public void runParallel(Strand strand) {
    Deque<Job> jobs = new ArrayDeque<>(parallel.size());
    while (!parallel.isEmpty()) {
      jobs.add(strand.fork(parallel.element().claim(), parallel.remove().lifecycle()));
    }
    if (!jobs.isEmpty()) {
      strand.scheduler().runAll(jobs);
    }
  }

  void skipParallel(String reason) {
    while (!parallel.isEmpty()) {
      parallel.remove().lifecycle().skipUnstarted(reason);
    }
  }
}
