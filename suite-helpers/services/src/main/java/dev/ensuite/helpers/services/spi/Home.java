package dev.ensuite.helpers.services.spi;

import static java.util.Objects.requireNonNull;

import dev.ensuite.Action;
import dev.ensuite.TestScope;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One copy and the state of its use. Guarded by its own monitor. */
final class Home<C, S> {
  // A scheduler's heartbeat is late after every test.
  private static final int WARNINGS_PER_CHANGE = 5;

  // How often a change must come again to count as a heartbeat.
  private static final int BEATS = 3;

  final String what;
  final Copies<C, S> copies;
  final @Nullable S origin;
  @Nullable C copy;
  @Nullable S start;

  /** The state that a failed restore has yet to reach. */
  @Nullable S unrestored;

  /** The serial scopes that are running, each with what runs before its restore. */
  private final Map<TestScope, Action> watched = new LinkedHashMap<>();

  private final Set<String> heartbeats = new HashSet<>();
  private final Map<String, Integer> warnings = new HashMap<>();

  Home(String what, Copies<C, S> copies, @Nullable S origin) {
    this.what = what;
    this.copies = copies;
    this.origin = origin;
  }

  synchronized C copy(TestScope asker) throws Exception {
    if (copy == null) {
      C fresh = copies.acquire(origin);
      start = copies.snapshot(fresh, asker);
      copy = fresh;
      for (Map.Entry<TestScope, Action> serial : watched.entrySet()) {
        serial.setValue(copies.watch(fresh, serial.getKey()));
      }
    }
    if (unrestored != null) {
      restore(unrestored, "after an earlier test");
    }
    return copy;
  }

  /** A scope that begins before the copy is taken is watched from then on. */
  void watch(TestScope serial) throws Exception {
    watched.put(serial, copy == null ? () -> {} : copies.watch(copy(serial), serial));
  }

  /** Returns what runs before the scope's restore. */
  Action unwatch(TestScope t) {
    return Objects.requireNonNullElse(watched.remove(t), () -> {});
  }

  /** Null stands for the state that the copy starts in, as long as it has not been taken. */
  @Nullable S snapshot(TestScope owner) throws Exception {
    return copy == null ? null : copies.snapshot(copy(owner), owner);
  }

  Optional<String> changes(@Nullable S since) throws Exception {
    return copy == null || unrestored != null
        ? Optional.empty()
        : copies.changes(copy, requireNonNull(since == null ? start : since));
  }

  /** Returns whether a change keeps coming while no child runs, as a scheduler's does. */
  boolean comesByItself(String change, @Nullable S state, TestScope t) throws Exception {
    int beats = heartbeats.contains(change) ? BEATS : 0;
    Patience.Limit limit = Waits.BEAT.start(t);
    while (beats < BEATS && limit.pause()) {
      Optional<String> again = changes(state);
      if (again.isPresent()) {
        restore(state, "after a late write");
        if (again.get().equals(change)) {
          beats++;
          limit = Waits.BEAT.start(t);
        }
      }
    }
    if (beats == BEATS) {
      heartbeats.add(change);
    }
    return beats == BEATS;
  }

  void warn(String change, String test) {
    int times = warnings.merge(change, 1, Integer::sum);
    if (times <= WARNINGS_PER_CHANGE) {
      Messages.warn(
          "something changed "
              + change
              + " after "
              + test
              + " had been cleaned up. The change is undone. If that test started the work, make"
              + " it wait until the work is done."
              + (times == WARNINGS_PER_CHANGE ? " This warning is not repeated." : ""));
    }
  }

  void restore(@Nullable S state, String when) {
    if (copy == null) {
      return;
    }
    unrestored = requireNonNull(state == null ? start : state);
    try {
      copies.restore(copy, unrestored);
    } catch (Exception e) {
      throw new IllegalStateException(
          "Cannot restore " + what + " " + when + ": " + e.getMessage(), e);
    }
    unrestored = null;
  }
}
