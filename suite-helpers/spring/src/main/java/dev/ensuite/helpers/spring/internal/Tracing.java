package dev.ensuite.helpers.spring.internal;

import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The open work on one application, and which of it a thread is doing. Safe on any thread. */
public final class Tracing {
  private static final String MEND =
      " Run the work on one of Spring's executors or through t.context().wrap, send requests to the"
          + " test's own port (@LocalServerPort, or Sandboxes.url(t)), and make clients with Boot's"
          + " builders. Or let the test run alone: @Isolated in Jupiter, exclusive in a suite.";

  private final Set<Work> open = ConcurrentHashMap.newKeySet();

  /** For each open test, the first refusal of each kind since it began. */
  private final Map<Work, Map<String, Throwable>> refusals = new ConcurrentHashMap<>();

  private final Set<String> warnings = new CopyOnWriteArraySet<>();

  /** Adds a line to the failure of any test that has its own copy of the state. */
  public void warnParallelTests(String line) {
    warnings.add(line);
  }

  void begin(Work work) {
    if (work.kind != Work.Kind.CLASS) {
      refusals.put(work, new ConcurrentHashMap<>());
    }
    open.add(work);
  }

  /** A test that has failed is told of the refusals, since one may be the cause. */
  void end(Work work) {
    open.remove(work);
    Map<String, Throwable> meanwhile = refusals.remove(work);
    if (meanwhile != null && work.scope().failed()) {
      meanwhile.values().forEach(work.scope()::error);
      if (!work.runsAlone()) {
        warnings.forEach(line -> work.scope().error(new IllegalStateException(line)));
      }
      refusals.forEach(
          (other, its) ->
              its.keySet().removeIf(what -> work.isWithin(other) && meanwhile.containsKey(what)));
    }
  }

  /** Returns the work of a thread that nothing has marked, if that is beyond doubt. */
  @Nullable Work deduce() {
    Work starter = Work.starterOfThisThread();
    StackTraceElement[] frames =
        starter == null && owner() != null ? null : new Throwable().getStackTrace();
    if (starter != null
        && frames != null
        && wrote(starter, frames)
        && isItsThread(starter, frames)) {
      return starter;
    }
    Work owner = owner();
    if (owner != null || frames == null) {
      return owner;
    }
    List<Work> authors = open.stream().filter(work -> wrote(work, frames)).toList();
    return authors.size() == 1 ? authors.get(0) : null;
  }

  /** A pool's thread may serve another run of the same method, such as its next parameters. */
  private boolean isItsThread(Work starter, StackTraceElement[] frames) {
    return Stream.of(frames).noneMatch(frame -> frame.getMethodName().equals("runWorker"))
        || open.stream().noneMatch(other -> !starter.isWithin(other) && wrote(other, frames));
  }

  /** The innermost scope that runs alone, unless it has parallel children. */
  private @Nullable Work owner() {
    Work owner = null;
    for (Work work : open) {
      if (work.alone && (owner == null || work.isWithin(owner))) {
        owner = work;
      }
    }
    for (Work work : open) {
      if (owner != null && work != owner && work.isWithin(owner)) {
        return null;
      }
    }
    return owner;
  }

  private static boolean wrote(Work work, StackTraceElement[] frames) {
    Method test = work.method;
    return test != null
        && Stream.of(frames)
            .anyMatch(
                frame ->
                    frame.getClassName().equals(test.getDeclaringClass().getName())
                        && (frame.getMethodName().equals(test.getName())
                            || frame.getMethodName().startsWith("lambda$" + test.getName() + "$")));
  }

  /** Tells the tests that are running, should they fail, and returns the message. */
  public String untraced(String what) {
    String message =
        "Work that the sandbox cannot trace to a test asked for "
            + what
            + ", and was refused."
            + MEND;
    String where =
        " It ran during this test, on the thread '" + Thread.currentThread().getName() + "'.";
    for (Map<String, Throwable> own : refusals.values()) {
      own.computeIfAbsent(what, key -> new IllegalStateException(message + where));
    }
    return message;
  }
}
