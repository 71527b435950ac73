package dev.ensuite;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.platform.commons.annotation.Testable;

/**
 * Marks a class as a suite and sets its options. A class with a {@link Test} method is a suite
 * without it. Subclasses inherit it, and the nearest one applies.
 *
 * <p>A suite is a concrete top-level or static nested class with a constructor that takes no
 * arguments. One instance serves all of its tests, so per-test state belongs in the {@link
 * Context}.
 */
@Documented
@Inherited
@Testable
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface TestSuite {
  /** The name that IDEs show. Ids, paths and selection use the class's own name. */
  String name() default "";

  /** Runs the suite beside other parallel suites, and all of its tests in parallel. */
  boolean parallel() default false;

  /** Runs the suite while no other suite runs. Its own tests may still be parallel. */
  boolean exclusive() default false;

  /** Platform tags, which every test of the suite carries. */
  String[] tags() default {};

  /** Names of locks held from set-up through teardown, against tests of other suites. */
  String[] locks() default {};

  /** The default for each test's {@link Test#timeout()}. */
  String timeout() default "";

  /** A reason to skip every test. No helper is started. */
  String skip() default "";

  /** The default for each test's {@link Test#retries()}. */
  int retries() default -1;
}
