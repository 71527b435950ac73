package dev.ensuite;

/**
 * A test that has subtests. Only the group's own body may call these methods: a call from another
 * thread, a subtest or a cleanup is a failure. A group that starts no subtest fails.
 *
 * <p>Siblings with one name get {@code #01}, {@code #02} appended, and a blank name is put in
 * quotes. Subtests nest at most 100 deep.
 *
 * <p>This interface is for calling, not for implementing: it may gain methods.
 */
public interface TestGroup extends TestScope {
  /**
   * Runs a subtest now, on this thread.
   *
   * @return false if it failed; true if it passed, was skipped or is not selected
   */
  boolean run(String name, Body<TestScope> body);

  /**
   * Queues a subtest, to run beside the other queued ones when this body returns or calls {@link
   * #join}. If the body throws first, it is reported as skipped.
   */
  void parallel(String name, Body<TestScope> body);

  /** Like {@link #run}, for a subtest that has subtests. */
  boolean group(String name, Body<TestGroup> body);

  /** Like {@link #parallel}, for a subtest that has subtests. */
  void parallelGroup(String name, Body<TestGroup> body);

  /**
   * Runs a subtest that builds on the steps before it and leaves its changes to this group. Steps
   * run whenever their group does, whichever subtest is selected. After a failed step, the later
   * ones are reported as skipped.
   *
   * @return false if this step or an earlier one failed
   */
  boolean step(String name, Body<TestScope> body);

  /**
   * Runs the queued parallel subtests and blocks until they have ended.
   *
   * @return true if none of them failed
   */
  boolean join();
}
