package dev.ensuite.helpers.cases;

import dev.ensuite.helpers.cases.Simulation.Trait;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One run of a scenario: injects its course's faults, and keeps the books. All state is guarded by
 * this.
 */
final class Walk {
  /** Stops a body that meets more points than there may be paths. */
  static final class Endless extends Error {
    Endless(int limit) {
      super("The simulated body met more than " + limit + " steps on one path. Bound its loop.");
    }
  }

  /** A resource. */
  static final class Held {
    private final String name;
    private final List<Trait> traits;
    private final Throwable openedAt = new Throwable();
    private boolean closed;
    private boolean aborted;

    private Held(String name, List<Trait> traits) {
      this.name = name;
      this.traits = traits;
    }
  }

  private record Fault(String label, Exception exception, boolean ignorable) {}

  final Course course;
  private final boolean relaxed;
  private final int limit;
  private final List<Course.Point> met = new ArrayList<>();
  private final Map<String, Integer> repeats = new HashMap<>();
  private final List<Held> open = new ArrayList<>();
  private final List<Fault> faults = new ArrayList<>();
  private final List<Throwable> problems = new ArrayList<>();
  private boolean begun;
  private boolean astray;
  private boolean excused;

  Walk(Course course, boolean relaxed, int limit) {
    this.course = course;
    this.relaxed = relaxed;
    this.limit = limit;
  }

  synchronized void begin() {
    begun = true;
  }

  synchronized boolean hasBegun() {
    return begun;
  }

  synchronized void step(String label, List<Trait> traits, boolean checked) throws IOException {
    if (!traits.contains(Trait.CANNOT_FAIL)) {
      meet(label, checked, traits.contains(Trait.MAY_BE_IGNORED));
    }
  }

  synchronized Held open(String name, List<Trait> traits) throws IOException {
    step("open " + name, traits, true);
    Held held = new Held(name, traits);
    open.add(held);
    return held;
  }

  synchronized void close(Held held, boolean checked) throws IOException {
    boolean twice = held.closed;
    held.closed = true;
    if (twice) {
      problems.add(new AssertionError("'" + held.name + "' was closed twice"));
    } else if (!held.aborted) {
      Optional<Fault> fault = firstFault();
      if (held.traits.contains(Trait.MUST_ABORT) && fault.isPresent()) {
        complain(
            "'"
                + held.name
                + "' was closed, which commits it, after "
                + fault.get().label
                + " had failed. Abort it with the cause.");
      }
      release("close ", held, checked);
    }
  }

  synchronized void abort(Held held, @Nullable Throwable cause, boolean checked)
      throws IOException {
    if (held.closed || held.aborted) {
      problems.add(
          new AssertionError(
              "'"
                  + held.name
                  + "' was closed twice: it was aborted after its "
                  + (held.aborted ? "abort" : "close")));
      return;
    }
    held.aborted = true;
    if (faults.isEmpty()) {
      complain("'" + held.name + "' was aborted although nothing had failed");
    } else if (!standsForFirstFault(cause)) {
      complain(
          "'"
              + held.name
              + "' was aborted with "
              + cause
              + ", not with the cause: the fault of "
              + firstFault().orElse(faults.get(0)).label);
    }
    release("abort ", held, checked);
  }

  private void release(String verb, Held held, boolean checked) throws IOException {
    int place = open.indexOf(held);
    open.remove(place);
    if (!held.traits.contains(Trait.ANY_ORDER)) {
      open.stream()
          .skip(place)
          .filter(later -> !later.traits.contains(Trait.ANY_ORDER))
          .findFirst()
          .ifPresent(
              later ->
                  complain(
                      "'"
                          + held.name
                          + "' was closed out of order: '"
                          + later.name
                          + "' was opened after it and is still open"));
    }
    if (!held.traits.contains(Trait.CLOSE_CANNOT_FAIL)) {
      meet(verb + held.name, checked, held.traits.contains(Trait.CLOSE_MAY_BE_IGNORED));
    }
  }

  private void meet(String name, boolean checked, boolean ignorable) throws IOException {
    int index = met.size();
    if (index > limit) {
      throw new Endless(limit);
    }
    int times = repeats.merge(name, 1, Integer::sum);
    String label = times == 1 ? name : name + " #" + times;
    met.add(new Course.Point(label, checked));
    if (!astray && index < course.length() && !course.trail().get(index).label().equals(label)) {
      strayed("met '" + label + "'", index);
    }
    Boolean unchecked = astray ? null : course.faults().get(index);
    if (unchecked == null) {
      return;
    }
    if (unchecked) {
      RuntimeException fault = new RuntimeException("Simulated unchecked fault in " + label);
      faults.add(new Fault(label, fault, false));
      excused = relaxed;
      throw fault;
    }
    IOException fault = new IOException("Simulated fault in " + label);
    faults.add(new Fault(label, fault, ignorable));
    throw fault;
  }

  private void strayed(String instead, int index) {
    astray = true;
    problems.add(
        new AssertionError(
            "The body is not deterministic: it "
                + instead
                + " where an earlier run with the same faults met '"
                + course.trail().get(index).label()
                + "'"));
  }

  private void complain(String problem) {
    if (!excused) {
      problems.add(new AssertionError(problem));
    }
  }

  private Optional<Fault> firstFault() {
    return faults.stream().filter(fault -> !fault.ignorable).findFirst();
  }

  /** Whether it is, or was caused by, the first fault that must be passed on or one before that. */
  private boolean standsForFirstFault(@Nullable Throwable thrown) {
    Set<Throwable> causes = within(thrown, false);
    for (Fault fault : faults) {
      if (causes.contains(fault.exception) || !fault.ignorable) {
        return causes.contains(fault.exception);
      }
    }
    return false;
  }

  private static Set<Throwable> within(@Nullable Throwable thrown, boolean withSuppressed) {
    Set<Throwable> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    Deque<Throwable> waiting = new ArrayDeque<>(thrown == null ? List.of() : List.of(thrown));
    while (!waiting.isEmpty()) {
      Throwable next = waiting.pop();
      if (seen.add(next)) {
        Optional.ofNullable(next.getCause()).ifPresent(waiting::add);
        waiting.addAll(withSuppressed ? List.of(next.getSuppressed()) : List.of());
      }
    }
    return seen;
  }

  /** Returns what is wrong with the path, given what the body threw. */
  synchronized List<Throwable> judge(@Nullable Throwable thrown) {
    if (!astray && met.size() < course.length()) {
      strayed("ended", met.size());
    }
    Set<Throwable> passedOn = within(thrown, true);
    if (thrown instanceof Error || (thrown != null && faults.isEmpty())) {
      problems.add(thrown); // the body's own failure
    } else if (thrown != null
        && !(excused
            ? faults.stream().anyMatch(fault -> passedOn.contains(fault.exception))
            : standsForFirstFault(thrown))) {
      problems.add(
          new AssertionError(
              "The fault of "
                  + firstFault().orElse(faults.get(0)).label
                  + " was replaced by "
                  + thrown,
              thrown));
    } else if (thrown == null || !excused) {
      faults.stream()
          .filter(fault -> !fault.ignorable && !passedOn.contains(fault.exception))
          .forEach(
              fault ->
                  problems.add(
                      at(
                          fault.exception,
                          "The fault of "
                              + fault.label
                              + " was swallowed. Throw it, or add it as suppressed.")));
    }
    // An assertion that a catch block or a close has put under a fault still counts.
    passedOn.stream()
        .filter(
            each ->
                each instanceof AssertionError
                    && !problems.contains(each)
                    && !(thrown instanceof Error))
        .toList()
        .forEach(problems::add);
    if (!excused) {
      open.forEach(
          held ->
              problems.add(
                  at(
                      held.openedAt,
                      "'" + held.name + "' was leaked: it was opened and never closed")));
    }
    return List.copyOf(problems);
  }

  private static AssertionError at(Throwable place, String problem) {
    AssertionError error = new AssertionError(problem);
    error.setStackTrace(place.getStackTrace());
    return error;
  }

  /** Returns the courses with one more fault, at each point after this course's last. */
  synchronized List<Course> branches() {
    List<Course.Point> trail = List.copyOf(met);
    List<Course> branches = new ArrayList<>();
    for (int index = course.length(); index < trail.size() && !astray; index++) {
      if (trail.get(index).checked()) {
        branches.add(course.with(trail, index, false));
      }
      branches.add(course.with(trail, index, true));
    }
    return branches;
  }
}
