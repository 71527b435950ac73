package dev.ensuite.internal.scope;

import static java.util.Objects.requireNonNull;

import dev.ensuite.Body;
import dev.ensuite.TestScope;
import dev.ensuite.internal.suite.TestMethod;
import java.lang.reflect.InvocationTargetException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a test or subtest is, before it runs.
 *
 * @param test the plan of a test method; null for a subtest
 * @param selection which of its own subtests run
 * @param body the code of a subtest; null for a test
 */
record Case(
    Scope parent,
    SuiteScope suite,
    SuitePlan.@Nullable TestPlan test,
    String name,
    Mode mode,
    boolean isGroup,
    Selection selection,
    @Nullable Body<?> body) {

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
        test.options().exclusive() ? Mode.EXCLUSIVE : mode,
        test.isGroup(),
        plan.subtests(),
        null);
  }

  @SuppressWarnings("unchecked") // a group's body comes with a GroupScope
  void run(CaseScope scope) throws Exception {
    if (test != null) {
      invoke(test.test(), suite.instance(), scope);
    } else {
      ((Body<TestScope>) requireNonNull(body)).run(scope);
    }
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
  static <T extends Throwable> void rethrow(Throwable thrown) throws T {
    throw (T) thrown;
  }
}
