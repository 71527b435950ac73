package dev.ensuite.helpers.sandbox;

import dev.ensuite.TestScope;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ThreadPoolExecutor;
import org.jspecify.annotations.Nullable;

/**
 * Who made a thread. It is noted as the thread is constructed, and never read from what the thread
 * runs later.
 *
 * @param starter the work of the thread that made it, or of the one that made that
 */
record Origin(Work starter, Origin.Kind kind) {
  enum Kind {
    /** The test's own code made it for one task, so all that it does is that test's. */
    DEDICATED,
    /** A pool made it for a task from the test's own code. It may serve other tests too. */
    TESTS_POOL,
    /** The application or a library made it. */
    OTHER
  }

  // These make a thread for each call, and end it afterwards.
  private static final List<String> FOR_ONE_CALL =
      List.of("org.awaitility.", "org.junit.jupiter.api.", "org.junit.jupiter.engine.extension.");

  private static final int FRAMES = 16;

  private static final ThreadLocal<@Nullable Origin> OF_THREAD =
      new InheritableThreadLocal<>() {
        /** Runs on the thread that constructs another. */
        @Override
        protected @Nullable Origin childValue(@Nullable Origin inherited) {
          Work work = Work.CURRENT.get();
          if (work == null && inherited != null && inherited.kind == Kind.DEDICATED) {
            work = inherited.starter;
          }
          if (work != null) {
            return new Origin(work, work.isApplications() ? Kind.OTHER : kindOfNewThread(work));
          }
          return inherited == null ? null : new Origin(inherited.starter, Kind.OTHER);
        }
      };

  /** Only after this are the threads that this one makes told. */
  static void track() {
    OF_THREAD.set(OF_THREAD.get());
  }

  static @Nullable Origin ofThisThread() {
    return OF_THREAD.get();
  }

  private static Kind kindOfNewThread(Work work) {
    List<Class<?>> callers =
        StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE)
            .walk(
                frames ->
                    frames
                        .<Class<?>>map(StackWalker.StackFrame::getDeclaringClass)
                        .filter(type -> !isPartOfConstructing(type))
                        .limit(FRAMES)
                        .toList());
    Class<?> first = callers.stream().filter(type -> !isJdks(type)).findFirst().orElse(null);
    if (first == null) {
      return Kind.OTHER;
    }
    if (first == callers.get(0) && FOR_ONE_CALL.stream().anyMatch(first.getName()::startsWith)) {
      return Kind.DEDICATED;
    }
    TestScope t = work.scopeIfOpen();
    if (t == null || t.suite().filter(first::isInstance).isEmpty()) {
      return Kind.OTHER;
    }
    if (callers.stream().limit(4).anyMatch(type -> type == ThreadPoolExecutor.class)) {
      return Kind.TESTS_POOL;
    }
    boolean forAPool = callers.stream().limit(3).anyMatch(type -> type == ForkJoinPool.class);
    return first == callers.get(0) && !forAPool ? Kind.DEDICATED : Kind.OTHER;
  }

  /** Without a common pool, a CompletableFuture makes a thread for each task. */
  private static boolean isPartOfConstructing(Class<?> type) {
    return type.getNestHost() == Origin.class
        || type.getNestHost() == CompletableFuture.class
        || Thread.class.isAssignableFrom(type)
        || type.getName().startsWith("java.lang.");
  }

  private static boolean isJdks(Class<?> type) {
    return type.getClassLoader() == null
        || type.getClassLoader() == ClassLoader.getPlatformClassLoader();
  }
}
