package dev.ensuite.helpers.spring.internal.hooks;

import dev.ensuite.helpers.spring.internal.Reflect;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.test.context.MergedContextConfiguration;
import org.springframework.test.context.TestContext;

/** Spring tries a configuration once, and tells later classes only that it has failed. */
final class FailedStarts {
  private static final Map<MergedContextConfiguration, Throwable> CAUSES =
      new ConcurrentHashMap<>();

  private FailedStarts() {}

  static void note(MergedContextConfiguration configuration, Throwable cause) {
    CAUSES.put(configuration, cause);
  }

  /** Starts the test's context unless it is running, or throws with the cause of its failure. */
  static void start(TestContext spring) {
    try {
      spring.getApplicationContext();
    } catch (IllegalStateException refusal) {
      Object configuration = Reflect.get(spring, "mergedConfig");
      Throwable cause = configuration == null ? null : CAUSES.get(configuration);
      throw cause == null || refusal.getCause() != null
          ? refusal
          : new IllegalStateException(
              "The application context has already failed to start: " + cause, cause);
    }
  }
}
