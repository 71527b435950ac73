package dev.ensuite.helpers.spring.internal.hooks;

import static java.util.Objects.requireNonNull;

import dev.ensuite.Action;
import dev.ensuite.BeforeSuite;
import dev.ensuite.Context;
import dev.ensuite.Key;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.spring.internal.Application;
import dev.ensuite.helpers.spring.internal.Reflect;
import dev.ensuite.helpers.spring.internal.Work;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;
import org.springframework.test.context.TestContext;
import org.springframework.test.context.TestContextManager;
import org.springframework.test.context.transaction.TestContextTransactionUtils;
import org.springframework.test.context.transaction.TestTransaction;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.support.DefaultTransactionDefinition;

/**
 * Takes one scope of an Ensuite suite through Spring's test framework, as Spring's extension would.
 */
final class SuiteDriver implements Driver {
  private static final Key<TestContextManager> MANAGER = Key.named("Spring's test context");
  private static final Key<Boolean> TRANSACTIONAL = Key.named("Spring's test transaction");

  private final TestScope scope;
  private final Work.Kind kind;
  private Context context;
  private boolean begun;

  SuiteDriver(Context context, TestScope scope, Work.Kind kind) {
    this.context = context;
    this.scope = scope;
    this.kind = kind;
  }

  @Override
  public TestScope run() {
    TestScope run = scope;
    while (run.parent().isPresent()) {
      run = run.parent().get();
    }
    return run;
  }

  @Override
  public void begin(TestContext spring) throws Exception {
    begun = true;
    context = Application.of(spring.getApplicationContext()).join(context, scope, kind);
  }

  Context enter() throws Exception {
    Object suite = scope.suite().orElseThrow();
    if (kind == Work.Kind.SUBTEST) {
      return enterSubtest();
    }
    if (!scope.runsAlone() && DirtyingLocks.dirties(suite.getClass())) {
      throw new IllegalStateException(
          scope
              + " runs in parallel, and @DirtiesContext would close the context under other tests."
              + " Make it exclusive.");
    }
    TestContextManager manager =
        kind == Work.Kind.CLASS ? new TestContextManager(suite.getClass()) : context.get(MANAGER);
    CURRENT.set(this);
    try {
      if (kind == Work.Kind.CLASS) {
        enterSuite(manager, suite);
      } else {
        enterTest(manager, suite, scope.method().orElseThrow());
      }
    } finally {
      CURRENT.remove();
    }
    return context.with(MANAGER, manager);
  }

  private void enterSuite(TestContextManager manager, Object suite) throws Exception {
    around(manager, manager::beforeTestClass, manager::afterTestClass);
    manager.prepareTestInstance(suite);
    if (suite instanceof BeforeSuite) {
      context.get(Work.KEY).markUsed();
    }
  }

  private void enterTest(TestContextManager manager, Object suite, Method test) throws Exception {
    around(
        manager,
        () -> manager.beforeTestMethod(suite, test),
        () -> manager.afterTestMethod(suite, test, failure()));
    around(
        manager,
        () -> manager.beforeTestExecution(suite, test),
        () -> manager.afterTestExecution(suite, test, failure()));
    if (Reflect.has("org.springframework.transaction.PlatformTransactionManager")
        && TestTransaction.isActive()) {
      context = context.with(TRANSACTIONAL, true);
    }
  }

  /** Spring's teardown runs even if its set-up throws, and before the sandbox's own. */
  private void around(TestContextManager manager, Action before, Action after) throws Exception {
    try {
      before.run();
      if (!begun) {
        begin(manager.getTestContext()); // the suite names its own listeners
      }
    } finally {
      scope.cleanup(after);
    }
  }

  private @Nullable Throwable failure() {
    return scope.stats().failures().stream().findFirst().orElse(null);
  }

  /** In a transactional test, each subtest has a transaction of its own. A step has its group's. */
  private Context enterSubtest() throws Exception {
    Application application = context.get(Work.KEY).application();
    context = application.join(context, scope, kind);
    if (!scope.isStep() && context.find(TRANSACTIONAL).isPresent()) {
      Transactions.begin(context.get(MANAGER).getTestContext(), scope);
    }
    return context;
  }

  private static final class Transactions {
    static void begin(TestContext spring, TestScope subtest) {
      PlatformTransactionManager manager =
          requireNonNull(TestContextTransactionUtils.retrieveTransactionManager(spring, null));
      TransactionStatus transaction =
          manager.getTransaction(
              new DefaultTransactionDefinition(TransactionDefinition.PROPAGATION_REQUIRES_NEW));
      subtest.cleanup(() -> manager.rollback(transaction));
    }
  }
}
