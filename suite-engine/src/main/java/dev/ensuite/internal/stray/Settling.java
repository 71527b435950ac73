package dev.ensuite.internal.stray;

import dev.ensuite.internal.tree.ScopeNode;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * A pool counts as terminated, and a {@code finally} block wakes the test, just before the death of
 * a thread is reported. So a scope waits a little for those of its threads that are running.
 */
public final class Settling {
  // A dying thread needs a moment. One that is merely busy costs its scope this much.
  private static final long LIMIT_NANOS = TimeUnit.MILLISECONDS.toNanos(30);

  // A thread that waits for input is runnable too, in some other native method than those of these.
  private static final List<String> BRIEF_NATIVE =
      List.of("java.lang.Th", "java.lang.Stack", "java.lang.Object", "jdk.internal.misc.");

  private Settling() {}

  public static void await(ScopeNode scope) {
    List<Thread> threads = Origins.takeThreadsSince(scope);
    long began = threads.isEmpty() ? 0 : System.nanoTime();
    for (Thread thread : threads) {
      while (isBusy(thread) && System.nanoTime() - began < LIMIT_NANOS) {
        LockSupport.parkNanos(100_000);
      }
    }
  }

  private static boolean isBusy(Thread thread) {
    Thread.State state = thread.getState();
    if (thread instanceof TestThread
        || (state != Thread.State.RUNNABLE && state != Thread.State.BLOCKED)) {
      return false;
    }
    StackTraceElement[] frames = thread.getStackTrace();
    return frames.length == 0
        || !frames[0].isNativeMethod()
        || BRIEF_NATIVE.stream().anyMatch(frames[0].getClassName()::startsWith);
  }
}
