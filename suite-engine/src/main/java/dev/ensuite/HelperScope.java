package dev.ensuite;

/**
 * A scope that keeps helpers running for as long as its owner needs them, such as the servers of an
 * application that outlives many suites. It comes from {@link TestScope#openScope}, and its parent
 * is the run. Its {@link #context()} has what the helpers' suite hooks have added. What fails in it
 * fails the run.
 *
 * <p>This interface is for calling, not for implementing: it may gain methods.
 */
public interface HelperScope extends TestScope, AutoCloseable {
  /**
   * Runs the helpers' hooks for a suite, a test or a subtest, as if they were its own. Their
   * after-hooks run in its teardown. Call it from one of {@code t}'s before-hooks.
   *
   * @param ctx what the first hook is given; it has this scope's context, or that of a scope which
   *     has entered
   * @return the context as the hooks have left it
   */
  Context enter(Context ctx, TestScope t) throws Exception;

  /**
   * Tears the scope down, as soon as every scope that has entered it has ended. The end of the run
   * does the same. A second call does nothing.
   */
  @Override
  void close();
}
