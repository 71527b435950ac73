package dev.ensuite;

/**
 * A helper with work to do for each suite that uses it, even if it is {@link Shared}. That is the
 * place to save its state, so that a cleanup can undo what the suite's set-up writes.
 */
@FunctionalInterface
public interface BeforeEachSuite extends Helper {
  /**
   * Sets up the suite's scope {@code t}. For a helper that lives longer than the suite, it is
   * called once all of the suite's shared helpers have started, and before any of its other
   * helpers. For any other helper it follows {@link BeforeSuite#beforeSuite} at once. If this
   * throws, the suite fails and its tests are skipped.
   *
   * @return {@code ctx}, or a context made from it, for everything that follows in the scope
   */
  Context beforeEachSuite(Context ctx, TestScope t) throws Exception;
}
