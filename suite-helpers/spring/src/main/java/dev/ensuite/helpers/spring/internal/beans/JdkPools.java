package dev.ensuite.helpers.spring.internal.beans;

import java.util.Map;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * Spring defines a proxy beside the class that it extends, which the JDK refuses for its own. So
 * the proxies of its pools extend these. Their constructors never run.
 */
final class JdkPools {
  static class Plain extends ThreadPoolExecutor {
    Plain() {
      super(0, 1, 0, TimeUnit.SECONDS, new SynchronousQueue<>());
    }
  }

  static class Scheduled extends ScheduledThreadPoolExecutor {
    Scheduled() {
      super(0);
    }
  }

  static class Stealing extends ForkJoinPool {}

  private static final Map<Class<?>, Class<?>> OURS =
      Map.of(
          ThreadPoolExecutor.class, Plain.class,
          ScheduledThreadPoolExecutor.class, Scheduled.class,
          ForkJoinPool.class, Stealing.class);

  private JdkPools() {}

  static Class<?> extendable(Class<?> type) {
    return OURS.getOrDefault(type, type);
  }
}
