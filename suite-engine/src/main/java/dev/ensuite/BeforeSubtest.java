package dev.ensuite;

/** A helper with work to do before each subtest, groups included. */
@FunctionalInterface
public interface BeforeSubtest extends Helper {
  /**
   * Sets up the scope {@code t}. If this throws, the subtest fails and its body does not run;
   * cleanups registered so far run, but this helper's after-hook does not.
   *
   * @return {@code ctx}, or a context made from it, for everything that follows in the scope
   */
  Context beforeSubtest(Context ctx, TestScope t) throws Exception;
}
