package dev.ensuite;

/** A helper with work to do before a suite's tests. */
@FunctionalInterface
public interface BeforeSuite extends Helper {
  /**
   * Sets up the scope {@code t}. If this throws, the suite fails and its tests are skipped;
   * cleanups registered so far run, but this helper's after-hook does not.
   *
   * @return {@code ctx}, or a context made from it, for everything that follows in the scope
   */
  Context beforeSuite(Context ctx, TestScope t) throws Exception;
}
