package dev.ensuite.helpers.sandbox;

import dev.ensuite.Action;
import dev.ensuite.Key;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.services.spi.Actions;
import java.net.InetSocketAddress;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One class's, test's or subtest's use of a lane, or the application's own. Safe on any thread.
 *
 * <p>Work <em>in place</em> has the lane's services to itself. Any other has copies of them, which
 * only what is traced to it can reach.
 */
public final class Work {
  static final Key<Work> KEY = Key.named("sandbox");

  /** Whose work this thread has been given. */
  static final ThreadLocal<@Nullable Work> CURRENT = new ThreadLocal<>();

  final Tasks tasks = new Tasks();
  private final Lane lane;
  private final boolean inPlace;
  private final String name;
  private final boolean runsAlone;

  // Guarded by this. Threads and ports remember work that has ended, so it then keeps little.
  private final Map<Object, Object> resources = new HashMap<>();
  private final Deque<AutoCloseable> toClose = new ArrayDeque<>();
  private volatile @Nullable TestScope scope;

  Work(Lane lane, TestScope scope, boolean inPlace) {
    this.lane = lane;
    this.scope = scope;
    this.inPlace = inPlace;
    this.runsAlone = scope.runsAlone();
    this.name = scope.toString();
  }

  /**
   * Returns a scope's work.
   *
   * @throws IllegalStateException if it is in no sandbox
   */
  public static Work of(TestScope t) {
    return t.context()
        .find(KEY)
        .orElseThrow(
            () ->
                new IllegalStateException(t + " is not in a sandbox. Put @Sandbox on its class."));
  }

  /** Returns the work that this thread has been given, if any. See also {@link Lane#work}. */
  public static @Nullable Work current() {
    return CURRENT.get();
  }

  /** Gives this thread work, or none, and returns what it had. */
  public static @Nullable Work swap(@Nullable Work next) {
    Work previous = CURRENT.get();
    CURRENT.set(next);
    Origin.track();
    return previous;
  }

  /** Returns its lane. */
  public Lane lane() {
    return lane;
  }

  /** Returns whether it works on the services that the application itself is connected to. */
  public boolean isInPlace() {
    return inPlace;
  }

  /** Returns whether it is the application's own, which no test is to see. */
  public boolean isApplications() {
    return this == lane.ownWork();
  }

  /** Returns whether no other test runs meanwhile, on this lane or another. */
  public boolean runsAlone() {
    return runsAlone;
  }

  /** Returns whether its scope has ended. */
  public boolean hasEnded() {
    return scope == null;
  }

  /**
   * Whether it has ended, and this thread is left over from it. Any other thread found it only as
   * the lane's holder a moment ago, and goes on.
   */
  boolean hasLeftThisThread() {
    return hasEnded() && (isApplications() || this == hereOrAtOrigin());
  }

  @Nullable TestScope scopeIfOpen() {
    return scope;
  }

  /**
   * Returns its scope.
   *
   * @throws IllegalStateException if that has ended
   */
  public TestScope scope() {
    TestScope open = scope;
    if (open == null) {
      throw new IllegalStateException(
          "This work belongs to "
              + name
              + ", which has ended, so it is kept from the state of other tests. Make the test wait"
              + " for the work that it starts.");
    }
    return open;
  }

  /**
   * Returns its own value for the key, made on first use. One that can be closed is, at its end.
   */
  @SuppressWarnings("unchecked") // a key always comes with the same factory
  public synchronized <V> V resource(Object key, Function<TestScope, V> factory) {
    TestScope open = scope();
    V value = (V) resources.get(key);
    if (value == null) {
      value = factory.apply(open);
      resources.put(key, value);
      if (value instanceof AutoCloseable closeable) {
        toClose.push(closeable);
      }
    }
    return value;
  }

  /**
   * Returns a loopback port that leads to the application's server until this work ends. {@link
   * Lane#sender} knows the connections that come through it.
   */
  public int port(InetSocketAddress server) {
    return resource(
            TestPort.class,
            t ->
                Actions.unchecked(
                    "Cannot open a port for " + t,
                    () -> new TestPort<>(server, this, lane.senders)))
        .port();
  }

  void end() {
    TestScope ending = scope();
    List<AutoCloseable> all;
    synchronized (this) {
      scope = null;
      all = List.copyOf(toClose);
      toClose.clear();
      resources.clear();
    }
    for (AutoCloseable resource : all) {
      ending.check((Action) resource::close);
    }
  }

  @Override
  public String toString() {
    return name;
  }

  /** Returns this thread's work, or else that of whoever started the thread. */
  static @Nullable Work hereOrAtOrigin() {
    Work work = CURRENT.get();
    Origin origin = Origin.ofThisThread();
    return work == null && origin != null ? origin.starter() : work;
  }
}
