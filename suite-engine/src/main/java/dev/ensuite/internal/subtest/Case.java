package dev.ensuite.internal.subtest;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.ensuite.Body;
import dev.ensuite.TestScope;
import dev.ensuite.internal.config.Settings;
import dev.ensuite.internal.context.ThreadState;
import dev.ensuite.internal.failure.Failures;
import dev.ensuite.internal.schedule.Claim;
import dev.ensuite.internal.scope.Scope;
import dev.ensuite.internal.suite.TestMethod;
import dev.ensuite.internal.tree.ScopeNode.Overlap;
import java.lang.reflect.InvocationTargetException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * What a test or subtest is, before it runs.
 *
 * @param test its own method, or for a subtest that of its test
 * @param selection which of its own subtests run
 * @param body the code of a subtest; null for a test
 * @param handed the thread-bound state that it starts with
 */
record Case(
    Scope parent,
    OpenSuite suite,
    TestMethod test,
    String name,
    Overlap overlap,
    boolean isGroup,
    Selection selection,
    @Nullable Body<?> body,
    ThreadState handed) {

  static Case ofTest(Scope parent, OpenSuite suite, TestMethod test, Selection subtests) {
    boolean parallel = test.options().parallel() || suite.options().parallel();
    Overlap overlap = parallel ? Overlap.PARALLEL : Overlap.NONE;
    return new Case(
        parent,
        suite,
        test,
        test.name(),
        suite.hasSteps() ? Overlap.STEP : test.options().exclusive() ? Overlap.EXCLUSIVE : overlap,
        test.isGroup(),
        subtests,
        null,
        parent.node().threadState());
  }

  boolean isTest() {
    return body == null;
  }

  /** A step changes its group's state, so only the group can run again. */
  int retries(Settings settings) {
    if (overlap == Overlap.STEP || test.options().fails() != null) {
      return 0;
    }
    Integer named = test.options().retries();
    return named != null ? named : requireNonNullElse(suite.options().retries(), settings.retries);
  }

  @Nullable Duration timeout(Settings settings) {
    Duration own = test.options().timeout();
    Duration named = own != null ? own : suite.options().timeout();
    return named != null ? named : settings.timeout;
  }

  @Nullable Claim newClaim() {
    if (!isTest()) {
      return null;
    }
    Claim within = suite.options().locks().isEmpty() ? null : suite.claim();
    return new Claim(test.options().locks(), test.options().exclusive(), within);
  }

  @SuppressWarnings("unchecked") // a group's body comes with a TestGroup
  void run(TestScope scope) throws Exception {
    if (body != null) {
      ((Body<TestScope>) body).run(scope);
      return;
    }
    try {
      test.invoke(requireNonNull(suite.instance()), scope);
    } catch (InvocationTargetException e) {
      throw Failures.<RuntimeException>rethrow(requireNonNullElse(e.getCause(), e));
    }
  }
}
