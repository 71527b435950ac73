package dev.ensuite.internal.watch;

import static java.util.Objects.requireNonNull;

import dev.ensuite.internal.loader.Layer;
import java.lang.reflect.Field;
import java.net.ServerSocket;
import java.sql.Connection;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.Timer;
import java.util.concurrent.ExecutorService;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a run leaves for the JVM's exit to end. It is ended here, or else the JVM is replaced. */
final class Leftovers {
  private static final long GRACE_MILLIS = 1000;
  private static final int MORE_THREADS = 100;
  private static final double FULL_HEAP = 0.7;

  private static final String SPRING_CACHE =
      "org.springframework.test.context.cache.DefaultCacheAwareContextLoaderDelegate";

  private final Layer libraries;
  private final Set<Thread> first = Thread.getAllStackTraces().keySet();
  private int threadsAtRest;

  Leftovers(Layer libraries) {
    this.libraries = libraries;
  }

  /** Closes what the static fields of classes hold, such as a container that is never stopped. */
  static void closeHeldBy(Collection<Class<?>> classes) throws Exception {
    for (Field field : Statics.of(classes)) {
      Object value = Statics.read(field, null);
      if (value instanceof ExecutorService pool) {
        pool.shutdownNow();
      } else if (value instanceof Timer timer) {
        timer.cancel();
      } else if (value instanceof AutoCloseable open
          && (value instanceof ServerSocket
              || value instanceof Connection
              || value.getClass().getName().startsWith("com.zaxxer.")
              || Stream.<Class<?>>iterate(value.getClass(), at -> at != null, Class::getSuperclass)
                  .anyMatch(at -> at.getName().startsWith("org.testcontainers.")))) {
        open.close();
      }
    }
  }

  /**
   * Contexts outside the sandbox are in Spring's own cache, with whatever the tests did to them.
   */
  boolean closeSpringContexts() throws Exception {
    if (!libraries.has(SPRING_CACHE)) {
      return false;
    }
    Object cache = read(libraries.loadClass(SPRING_CACHE), "defaultContextCache", null);
    List<?> contexts =
        List.copyOf(((Map<?, ?>) read(cache.getClass(), "contextMap", cache)).values());
    for (Object context : contexts) {
      ((AutoCloseable) context).close();
    }
    cache.getClass().getMethod("reset").invoke(cache);
    return !contexts.isEmpty();
  }

  private static Object read(Class<?> type, String name, @Nullable Object owner)
      throws NoSuchFieldException {
    return requireNonNull(Statics.read(type.getDeclaredField(name), owner));
  }

  /** Returns what shows that an earlier run is not over. Call it while no application is up. */
  Optional<String> ofWholeRun(Set<String> classes) throws Exception {
    if (libraries.has("io.quarkus.test.junit.QuarkusTestExtension")) {
      return Optional.of("Quarkus keeps its application outside our reach");
    }
    String h2 = "org.h2.engine.Engine";
    if (libraries.has(h2)
        && !((Map<?, ?>) read(libraries.loadClass(h2), "DATABASES", null)).isEmpty()) {
      return Optional.of("an H2 database is still open");
    }
    return thread(classes, true);
  }

  /**
   * Returns what shows that a thread is still at work in one of these classes.
   *
   * @param idleToo whether any counts that would keep a JVM from exiting, as it may have tasks
   */
  Optional<String> thread(Set<String> classes, boolean idleToo) throws InterruptedException {
    long deadline = System.nanoTime() / 1_000_000 + GRACE_MILLIS;
    for (Map.Entry<Thread, StackTraceElement[]> each : Thread.getAllStackTraces().entrySet()) {
      Thread thread = each.getKey();
      if (!first.contains(thread)
          && ((idleToo && !thread.isDaemon())
              || Stream.of(each.getValue()).anyMatch(at -> classes.contains(at.getClassName())))) {
        thread.join(Math.max(1, deadline - System.nanoTime() / 1_000_000));
        if (thread.isAlive()) {
          return Optional.of("the thread '" + thread.getName() + "' has outlived its run");
        }
      }
    }
    return Optional.empty();
  }

  /** Returns what has grown from run to run. */
  Optional<String> growth() {
    int threads = Thread.getAllStackTraces().size();
    threadsAtRest = threadsAtRest == 0 ? threads : threadsAtRest;
    if (threads > threadsAtRest + MORE_THREADS) {
      return Optional.of("the runs have left " + (threads - threadsAtRest) + " threads");
    }
    if (isHeapFull()) {
      System.gc();
    }
    return isHeapFull() ? Optional.of("the heap is nearly full") : Optional.empty();
  }

  private static boolean isHeapFull() {
    Runtime jvm = Runtime.getRuntime();
    return jvm.totalMemory() - jvm.freeMemory() > FULL_HEAP * jvm.maxMemory();
  }
}
