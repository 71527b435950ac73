package dev.ensuite;

/** A helper with work to do after each test. */
@FunctionalInterface
public interface AfterTest extends Helper {
  /**
   * Tears down the scope {@code t}, whatever its outcome, provided that set-up got past this
   * helper. A throw fails the scope, and the rest of the teardown still runs.
   */
  void afterTest(Context ctx, TestScope t) throws Exception;
}
