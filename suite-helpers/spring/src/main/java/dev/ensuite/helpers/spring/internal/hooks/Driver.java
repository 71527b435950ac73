package dev.ensuite.helpers.spring.internal.hooks;

import dev.ensuite.TestScope;
import org.jspecify.annotations.Nullable;
import org.springframework.test.context.TestContext;

/**
 * Who runs the test on this thread, Jupiter or the engine, as Spring's callbacks need to know it.
 */
interface Driver {
  ThreadLocal<@Nullable Driver> CURRENT = new ThreadLocal<>();

  TestScope run();

  /** Begins the class's or test's scope in the sandbox. */
  void begin(TestContext spring) throws Exception;

  /** Follows all of Spring's own set-up. */
  default void ready() {}

  /** Comes before all of Spring's own teardown. */
  default void ending() {}

  /** Follows all of Spring's own teardown, also if {@link #begin} has thrown. */
  default void end() {}

  static Driver current() {
    Driver driver = CURRENT.get();
    if (driver == null) {
      throw new IllegalStateException(
          "@Sandbox works in Jupiter classes and in Ensuite suites, and neither is running on this"
              + " thread.");
    }
    return driver;
  }
}
