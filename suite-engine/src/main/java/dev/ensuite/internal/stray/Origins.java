package dev.ensuite.internal.stray;

import dev.ensuite.internal.tree.ScopeNode;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Knows which scope's code started a thread, or started the thread that started it. */
public final class Origins {
  // For each open scope that has started a thread, those that ran before it did.
  private static final Map<ScopeNode, Set<Thread>> OLDER = new ConcurrentHashMap<>();

  private static final ThreadLocal<@Nullable ScopeNode> STARTER =
      new InheritableThreadLocal<>() {
        /** Runs on the thread that creates another. */
        @Override
        protected @Nullable ScopeNode childValue(@Nullable ScopeNode inherited) {
          ScopeNode scope = ScopeNode.current();
          if (scope == null) {
            return inherited;
          }
          if (scope.parent() != null) {
            OLDER.computeIfAbsent(scope, key -> neighbours());
          }
          if (scope.hasEnded()) {
            OLDER.remove(scope);
          }
          return scope;
        }
      };

  private Origins() {}

  /** Makes the threads that this one creates remember the scope that it then works for. */
  public static void track() {
    STARTER.set(STARTER.get());
  }

  /** A step's threads are its group's, like all that it leaves. */
  static @Nullable ScopeNode ofThisThread() {
    ScopeNode starter = STARTER.get();
    return starter != null && starter.isStep() && starter.hasEnded() ? starter.parent() : starter;
  }

  /** Returns the threads that are newer than the scope's first, if it has started any of late. */
  static List<Thread> takeThreadsSince(ScopeNode scope) {
    Set<Thread> older = OLDER.isEmpty() ? null : OLDER.remove(scope);
    return older == null
        ? List.of()
        : neighbours().stream().filter(thread -> !older.contains(thread)).toList();
  }

  /** Call once the scope has ended. */
  public static void forget(ScopeNode scope) {
    if (!OLDER.isEmpty()) {
      OLDER.remove(scope);
    }
  }

  private static Set<Thread> neighbours() {
    Thread[] threads = new Thread[Thread.activeCount() + 16];
    Set<Thread> found = Collections.newSetFromMap(new IdentityHashMap<>());
    found.addAll(Arrays.asList(threads).subList(0, Thread.enumerate(threads)));
    return found;
  }
}
