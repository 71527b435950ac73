package dev.ensuite.helpers.sandbox;

import dev.ensuite.TestScope;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * The instances that a plain class, or one of its tests, starts by itself. Each gets a lane with
 * fresh services. That closes with the class or test, unless the instance is still running.
 */
@SuppressWarnings("deprecation") // Jupiter 5.12 closes only a CloseableResource
final class HandStarts implements ExtensionContext.Store.CloseableResource, AutoCloseable {
  private static final ThreadLocal<@Nullable HandStarts> CURRENT = new ThreadLocal<>();

  private record Started(HostedApplication application, LaneUser user) {}

  private final TestScope run;
  private final Queue<HandStarts> tests = new ConcurrentLinkedQueue<>();

  // Guarded by this.
  private final IdentityHashMap<Object, Started> started = new IdentityHashMap<>();
  private boolean closed;

  /** Becomes this thread's. */
  HandStarts(TestScope run) {
    this.run = run;
    CURRENT.set(this);
  }

  /** For a class that is left out, which this thread may run while it waits for another's tests. */
  static void leave() {
    CURRENT.remove();
  }

  /** Is told of a test both before its instance is made and before it is set up. */
  void testBegins() {
    HandStarts current = CURRENT.get();
    if (current == null || !tests.contains(current)) {
      tests.add(new HandStarts(run));
    }
  }

  void testEnded() {
    HandStarts test = CURRENT.get();
    if (test != null && tests.remove(test)) {
      test.close();
    }
    CURRENT.set(this);
  }

  static Optional<HostedApplication> of(Object instance) {
    return Optional.ofNullable(CURRENT.get()).flatMap(owner -> owner.lane(instance));
  }

  private synchronized Optional<HostedApplication> lane(Object instance) {
    return closed
        ? Optional.empty()
        : Optional.of(started.computeIfAbsent(instance, any -> start()).application);
  }

  private Started start() {
    HostedApplication application =
        new HostedApplication(run, new HostedServices(new Object(), List.of()), true);
    LaneUser user = new LaneUser(run, application.services, null, null, Set.of());
    Work outer = Work.current();
    application.runOn(user.take());
    application.endGuard(); // nothing tells when its start is over
    Work.swap(outer);
    return new Started(application, user);
  }

  @Override
  public synchronized void close() {
    closed = true;
    tests.forEach(HandStarts::close);
    for (Started each : started.values()) {
      each.user.release();
      if (!each.application.isUp()) {
        each.application.stopped();
      }
    }
    started.clear();
  }
}
