package dev.ensuite.helpers.spring.internal;

import dev.ensuite.Action;
import dev.ensuite.Key;
import dev.ensuite.TestScope;
import java.lang.reflect.Method;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One class's, test's or subtest's use of an application. Safe on any thread. */
public final class Work {
  /** The hooks that a scope gets. */
  public enum Kind {
    CLASS,
    TEST,
    SUBTEST
  }

  public static final Key<Work> KEY = Key.named("sandbox");

  /** Whose work this thread does. */
  public static final ThreadLocal<@Nullable Work> CURRENT = new ThreadLocal<>();

  // Whose work the thread did that started this one. That is only a hint: pools serve anyone.
  private static final ThreadLocal<@Nullable Work> STARTER =
      new InheritableThreadLocal<>() {
        @Override
        protected @Nullable Work childValue(@Nullable Work inherited) {
          Work current = CURRENT.get();
          return current != null ? current : inherited;
        }
      };

  final @Nullable Work parent;
  final Kind kind;

  /** Whether no other test uses the application meanwhile. */
  final boolean alone;

  final @Nullable Method method;
  private final Application application;
  private final String name;
  private final boolean runsAlone;

  // Guarded by this. Threads and ports remember work that has ended, so it then keeps little.
  private final Map<Object, Object> resources = new HashMap<>();
  private final Deque<AutoCloseable> toClose = new ArrayDeque<>();
  private volatile @Nullable TestScope scope;
  private volatile boolean used;

  Work(Application application, @Nullable Work parent, Kind kind, TestScope scope, boolean alone) {
    this.application = application;
    this.parent = parent;
    this.kind = kind;
    this.scope = scope;
    this.alone = alone;
    this.runsAlone = scope.runsAlone();
    this.method = scope.method().orElse(null);
    this.name = scope.toString();
  }

  public static Work of(TestScope t) {
    return t.context()
        .find(KEY)
        .orElseThrow(
            () ->
                new IllegalStateException(t + " is not in a sandbox. Put @Sandbox on its class."));
  }

  /** Makes this thread do the given work, or none, and returns what it did. */
  public static @Nullable Work swap(@Nullable Work next) {
    Work previous = CURRENT.get();
    CURRENT.set(next);
    STARTER.set(STARTER.get()); // only then are its new threads told
    return previous;
  }

  static @Nullable Work starterOfThisThread() {
    return STARTER.get();
  }

  public Application application() {
    return application;
  }

  /** Whether no other test runs meanwhile, on this application or another. */
  public boolean runsAlone() {
    return runsAlone;
  }

  public boolean hasEnded() {
    return scope == null;
  }

  boolean isWithin(Work other) {
    return this == other || (parent != null && parent.isWithin(other));
  }

  /** Whether its scope may have changed the state that it started from. */
  boolean wasUsed() {
    return used;
  }

  public void markUsed() {
    used = true;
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
}
