package dev.ensuite.internal.scope;

import dev.ensuite.Body;
import dev.ensuite.TestScope;
import dev.ensuite.internal.config.NamePattern;
import dev.ensuite.internal.suite.TestMethod;
import java.lang.reflect.InvocationTargetException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a test or subtest is, before it runs.
 *
 * @param test the plan of a test method; null for a subtest
 * @param selection which of its own subtests run
 */
record Case(
    Scope parent,
    SuiteScope suite,
    SuitePlan.@Nullable TestPlan test,
    String name,
    String path,
    Mode mode,
    boolean isGroup,
    Selection selection,
    Body<CaseScope> body) {

  enum Mode {
    SERIAL,
    STEP,
    PARALLEL,
    EXCLUSIVE
  }

  static Case ofTest(SuiteScope suite, SuitePlan.TestPlan plan) {
    TestMethod test = plan.test();
    Mode mode =
        test.options().parallel() || suite.options().parallel() ? Mode.PARALLEL : Mode.SERIAL;
    return new Case(
        suite,
        suite,
        plan,
        test.name(),
        suite.path() + "/" + NamePattern.escape(test.name()),
        test.options().exclusive() ? Mode.EXCLUSIVE : mode,
        test.isGroup(),
        plan.subtests(),
        t -> invoke(test, suite.instance(), t));
  }

  private static void invoke(TestMethod test, Object suite, TestScope t)
      throws ReflectiveOperationException {
    try {
      test.invoke(suite, t);
    } catch (InvocationTargetException e) {
      Case.<RuntimeException>rethrow(Objects.requireNonNullElse(e.getCause(), e));
    }
  }

  @SuppressWarnings("unchecked") // a test may throw any Throwable, and it is reported as itself
  private static <T extends Throwable> void rethrow(Throwable thrown) throws T {
    throw (T) thrown;
  }
}
