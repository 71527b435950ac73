package dev.ensuite;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.platform.commons.annotation.Testable;

/**
 * Marks a method as a test and sets its options. A suite's non-private void method whose name
 * starts with {@code test} is a test without it.
 *
 * <p>A test is void, neither private nor static, and takes at most one {@link Context} and at most
 * one {@link TestScope} or {@link TestGroup}, in any order. A method that overrides a test is a
 * test, with the same options unless it is annotated itself.
 */
@Documented
@Testable
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface Test {
  /** The name that IDEs show. Ids, paths and selection use the method's own name. */
  String name() default "";

  /** Runs the test beside the suite's other parallel tests, after the serial ones. */
  boolean parallel() default false;

  /** Runs the test while no other test or suite hook runs, even in a parallel suite. */
  boolean exclusive() default false;

  /** Platform tags, added to the suite's. */
  String[] tags() default {};

  /** Names of locks held from set-up through teardown. Tests that share a name never overlap. */
  String[] locks() default {};

  /**
   * The limit for set-up, body and subtests together, such as {@code 250ms}, {@code 5s} or {@code
   * 2m}. Time spent waiting for a slot or a lock does not count.
   */
  String timeout() default "";

  /** A reason to skip the test. */
  String skip() default "";

  /**
   * How often a failure is tried again, from clean state and with all hooks; at most 100. In a
   * group it is the failed subtest that runs again, and a failed step runs its group again. A pass
   * after a failure is shown as flaky. By default the suite or {@code ensuite.retries} decides.
   */
  int retries() default -1;

  /**
   * Marks a known failure, and says why. The test is reported as skipped while it fails, and as
   * failed once it passes.
   */
  String fails() default "";
}
