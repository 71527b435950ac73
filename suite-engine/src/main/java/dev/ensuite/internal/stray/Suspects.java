package dev.ensuite.internal.stray;

import dev.ensuite.internal.failure.Frames;
import dev.ensuite.internal.tree.ScopeNode;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The tests that are running in this JVM, and which scope a thread's stack points to. */
public final class Suspects {
  private static final Set<ScopeNode> RUNNING = ConcurrentHashMap.newKeySet();

  private Suspects() {}

  public static void add(ScopeNode test) {
    RUNNING.add(test);
  }

  public static void remove(ScopeNode test) {
    RUNNING.remove(test);
  }

  static List<ScopeNode> running() {
    return List.copyOf(RUNNING);
  }

  /** Whether the stack has code that was written in the scope's test method. */
  static boolean wrote(ScopeNode scope, StackTraceElement[] frames) {
    Method method = scope.method();
    return method != null && Frames.show(frames, method.getDeclaringClass(), method.getName());
  }

  /**
   * Returns the scope to blame for what a thread did, or null if nothing ties it to a test. That is
   * the test whose code is on the stack, and else the scope that started the thread. But a pool's
   * thread serves anyone, so there it is the nearest scope that has all possible users below it.
   */
  static @Nullable ScopeNode blamed(@Nullable ScopeNode starter, StackTraceElement[] frames) {
    ScopeNode author = author(starter, frames);
    if (starter == null || (author != null && !starter.isWithin(author))) {
      return author;
    }
    if (!Frames.areOfPool(frames)) {
      return starter;
    }
    ScopeNode blamed = starter;
    for (ScopeNode at = starter; at != null && at != author; at = at.above()) {
      if (at.hasEnded() || at.isParallel()) {
        blamed = at.above();
      } else if (at.runsAlone() || at.parent() == null) {
        break;
      }
    }
    return blamed;
  }

  /** Suites that inherit a test, and the tries of a test, have the same code. */
  private static @Nullable ScopeNode author(
      @Nullable ScopeNode starter, StackTraceElement[] frames) {
    List<ScopeNode> authors = running().stream().filter(test -> wrote(test, frames)).toList();
    if (starter == null) {
      return authors.size() == 1 ? authors.get(0) : null;
    }
    if (authors.size() > 1) {
      return null;
    }
    return authors.stream()
        .filter(test -> starter.isWithin(test) || !wrote(starter, frames))
        .findAny()
        .orElse(null);
  }
}
