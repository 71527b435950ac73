package dev.ensuite;

/** A helper that is handed a suite's results. */
@FunctionalInterface
public interface WithStats extends Helper {
  /**
   * Runs after the suite's last test and before its first {@link AfterSuite} hook, with one final
   * record for each selected test, skipped ones included. A throw fails the suite.
   */
  void handleStats(Context ctx, TestScope t, SuiteStats stats) throws Exception;
}
