package dev.ensuite;

/** A helper with work to do before each test. */
@FunctionalInterface
public interface BeforeTest extends Helper {
  /**
   * Sets up the scope {@code t}. If this throws, the test fails and its body does not run; cleanups
   * registered so far run, but this helper's after-hook does not.
   *
   * @return {@code ctx}, or a context made from it, for everything that follows in the scope
   */
  Context beforeTest(Context ctx, TestScope t) throws Exception;
}
