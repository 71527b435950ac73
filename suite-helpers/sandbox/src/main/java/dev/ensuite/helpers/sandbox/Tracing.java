package dev.ensuite.helpers.sandbox;

import static java.util.Objects.requireNonNull;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.services.spi.Messages;
import java.util.Deque;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The open work on one lane, and which of it a thread is doing. Safe on any thread.
 *
 * <p>While no work has copies of its own, everything belongs to the work in place. Otherwise a
 * thread does the work that it was given, and one that was given none is refused, unless the
 * application's start made it.
 */
final class Tracing {
  private static final String MEND =
      " Hand the work over with t.async or t.context().wrap, or run it on one of the application's"
          + " executors. Send requests to the test's own port (@LocalServerPort, or"
          + " Sandboxes.url(t)). Or give the test a lane, where any thread works: leave out shared"
          + " = true in Jupiter, and parallel in a suite.";

  private static final String BACKGROUND =
      "The application's own background work ran during this test. On a shared context it has a"
          + " state of its own, which no test sees."
          + MEND;

  /** Work in place, with the work that has copies and began while it was the innermost. */
  private record Holder(Work work, Set<Work> traced) {}

  private final Work own;
  private final Deque<Holder> holders = new ConcurrentLinkedDeque<>();

  /** For each traced work, what to tell it if it fails. */
  private final Map<Work, Map<String, Throwable>> hints = new ConcurrentHashMap<>();

  private final Set<Object> warned = ConcurrentHashMap.newKeySet();

  Tracing(Work own) {
    this.own = own;
    begin(own);
  }

  void begin(Work work) {
    if (work.isInPlace()) {
      holders.push(new Holder(work, ConcurrentHashMap.newKeySet()));
    } else {
      hints.put(work, new ConcurrentHashMap<>());
      holders.getFirst().traced.add(work);
    }
  }

  /** A test that has failed is told of what may be the cause. */
  void end(Work work) {
    holders.removeIf(holder -> holder.work == work);
    holders.forEach(holder -> holder.traced.remove(work));
    Map<String, Throwable> meanwhile = hints.remove(work);
    if (meanwhile != null && !work.scope().stats().failures().isEmpty()) {
      meanwhile.values().forEach(work.scope()::error);
    }
  }

  boolean isOn() {
    return !holders.getFirst().traced.isEmpty();
  }

  /** Returns this thread's work, which may have ended, or null if that is not certain. */
  @Nullable Work find() {
    Holder holder = holders.getFirst();
    Origin origin = Origin.ofThisThread();
    Work given = Work.CURRENT.get();
    if (given == null && origin != null && origin.kind() == Origin.Kind.DEDICATED) {
      given = origin.starter();
    }
    if (given != null && given.lane() == own.lane()) {
      return given.isInPlace() && !given.hasEnded() ? holder.work : given;
    }
    if (given != null) {
      refuseFromAnotherInstance(given);
    }
    if (holder.traced.isEmpty()) {
      return holder.work;
    }
    boolean isApplications =
        origin != null
            && origin.starter() == own
            && !(Thread.currentThread() instanceof ForkJoinWorkerThread worker
                && worker.getPool() == ForkJoinPool.commonPool());
    return isApplications ? holder.work : null;
  }

  /** Like {@link #find}, for work that is about to touch a service. */
  Work require(String wanted) {
    Work work = find();
    if (work == null) {
      throw refusal(wanted);
    }
    if (work.hasLeftThisThread()) {
      work.scope();
    }
    if (work.isInPlace() && isOn()) {
      hint(BACKGROUND, () -> new IllegalStateException(BACKGROUND));
    } else if (work.isInPlace() && Work.CURRENT.get() == null) {
      warnOfLeftPool(work, wanted);
    }
    return work;
  }

  private void warnOfLeftPool(Work work, String wanted) {
    Origin origin = Origin.ofThisThread();
    if (origin != null
        && origin.kind() == Origin.Kind.TESTS_POOL
        && origin.starter().hasEnded()
        && !work.isApplications()
        && warned.add(origin.starter())) {
      Messages.warn(
          "a pool that "
              + origin.starter()
              + " started asked for "
              + wanted
              + " during "
              + work
              + ". If the first test has left a task on it, make that test wait for the task.");
    }
  }

  /** The instances of one application meet only through static fields. */
  private void refuseFromAnotherInstance(Work given) {
    Work holder = given.isApplications() ? given.lane().tracing.holders.getFirst().work : given;
    TestScope t = holder.scopeIfOpen();
    if (t != null && t.method().isPresent() && given.lane().isInstanceOf(own.lane().application)) {
      IllegalStateException refusal =
          new IllegalStateException(
              t
                  + " used a part of another instance of the application than its own, most likely"
                  + " through a static field. Set "
                  + Lanes.SETTING
                  + "=1, and let Surefire's forks run tests side by side.");
      if (warned.add(holder)) {
        t.error(refusal);
      }
      throw refusal;
    }
  }

  /** Fails the test that started this thread, if one did and is running. */
  IllegalStateException refusal(String wanted) {
    String message =
        "Work that the sandbox cannot trace to a test asked for "
            + wanted
            + " on the thread '"
            + Thread.currentThread().getName()
            + "', and was refused."
            + MEND;
    IllegalStateException refusal = new IllegalStateException(message);
    Origin origin = Origin.ofThisThread();
    Work starter = origin == null || origin.starter().isApplications() ? null : origin.starter();
    TestScope t = starter == null || starter.lane() != own.lane() ? null : starter.scopeIfOpen();
    if (t != null) {
      if (warned.add(requireNonNull(starter))) {
        t.error(refusal);
      }
    } else {
      hint(wanted, () -> new IllegalStateException(message));
      if (warned.add(wanted)) {
        Messages.warn(message);
      }
    }
    return refusal;
  }

  private void hint(String key, Supplier<Throwable> hint) {
    hints.values().forEach(its -> its.computeIfAbsent(key, any -> hint.get()));
  }
}
