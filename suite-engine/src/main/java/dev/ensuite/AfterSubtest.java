package dev.ensuite;

/** A helper with work to do after each subtest, groups included. */
@FunctionalInterface
public interface AfterSubtest extends Helper {
  /**
   * Tears down the scope {@code t}, whatever its outcome, provided that set-up got past this
   * helper. A throw fails the scope, and the rest of the teardown still runs.
   */
  void afterSubtest(Context ctx, TestScope t) throws Exception;
}
