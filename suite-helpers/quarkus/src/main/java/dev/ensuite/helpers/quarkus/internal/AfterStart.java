package dev.ensuite.helpers.quarkus.internal;

import static java.util.Objects.requireNonNull;

import dev.ensuite.helpers.sandbox.HostedApplication;
import dev.ensuite.helpers.sandbox.Reflect;
import io.quarkus.test.junit.callback.QuarkusTestBeforeClassCallback;
import java.util.Collection;
import java.util.Optional;

/** Keeps what a running application has in its memory from crossing tests. */
public final class AfterStart implements QuarkusTestBeforeClassCallback {
  @Override
  public void beforeClass(Class<?> testClass) {
    HostedApplication.current().ifPresent(HostedApplication::started);
  }

  static void register(HostedApplication application, boolean hasBroker) {
    Runnable stopped = application::stopped;
    Reflect.call(Thread.currentThread().getContextClassLoader(), "addCloseTask", stopped);
    application.afterStart(
        Beans::areRunning,
        () -> {
          if (application.isInSandbox()) {
            hibernate(application);
            caches(application);
            executor(application);
          }
          if (hasBroker) {
            Listeners.await();
          }
        });
  }

  private static void hibernate(HostedApplication application) {
    Beans.find("io.quarkus.hibernate.orm.runtime.JPAConfig")
        .map(units -> (Collection<?>) Reflect.call(units, "getEntityManagerFactories"))
        .ifPresent(
            all -> all.forEach(unit -> application.hibernate(Reflect.call(unit, "getItem2"))));
  }

  /** A cache in Redis is restored with it. */
  private static void caches(HostedApplication application) {
    Object manager = Beans.find("io.quarkus.cache.CacheManager").orElse(null);
    if (manager != null) {
      for (Object name : (Collection<?>) Reflect.call(manager, "getCacheNames")) {
        Object cache = ((Optional<?>) Reflect.call(manager, "getCache", name)).orElseThrow();
        if (!Reflect.isA(cache.getClass(), "RedisCache")) {
          application.lane().onHandOver(() -> Beans.await(Reflect.call(cache, "invalidateAll")));
        }
      }
    }
  }

  /** One pool runs blocking requests, asynchronous events, managed executors and scheduled jobs. */
  private static void executor(HostedApplication application) {
    Object found = Reflect.call(Beans.type("io.quarkus.runtime.ExecutorRecorder"), "getCurrent");
    Object pool =
        Reflect.isA(found.getClass(), "EnhancedQueueExecutor")
            ? found
            : requireNonNull(Reflect.get(found, "delegate"));
    application.executor(
        () -> {
          long ended = (Long) Reflect.call(pool, "getCompletedTaskCount");
          return (Long) Reflect.call(pool, "getSubmittedTaskCount") - ended;
        });
  }
}
