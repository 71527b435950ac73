package dev.ensuite;

/**
 * The code of a subtest or a dry run.
 *
 * @param <T> {@link TestScope}, or {@link TestGroup} for a body that starts subtests
 */
@FunctionalInterface
public interface Body<T extends TestScope> {
  /** Runs with the scope of the subtest itself. */
  void run(T t) throws Exception;
}
