package dev.ensuite.helpers.spring.internal.hooks;

import static java.util.Objects.requireNonNull;

import dev.ensuite.Action;
import dev.ensuite.Context;
import dev.ensuite.Key;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.sandbox.LaneUser;
import dev.ensuite.helpers.sandbox.Reflect;
import dev.ensuite.helpers.sandbox.Work;
import dev.ensuite.helpers.spring.internal.Application;
import dev.ensuite.helpers.spring.internal.Mocks;
import java.lang.reflect.Method;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.test.context.TestContext;
import org.springframework.test.context.TestContextAnnotationUtils;
import org.springframework.test.context.TestContextManager;
import org.springframework.test.context.transaction.TestContextTransactionUtils;
import org.springframework.test.context.transaction.TestTransaction;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.support.DefaultTransactionDefinition;
import org.springframework.util.ReflectionUtils;

/**
 * Takes one scope of an Ensuite suite through Spring's test framework, as Spring's extension would.
 */
final class SuiteNode extends Node {
  private static final Key<SuiteNode> KEY = Key.named("Spring's test context");

  private final TestScope scope;
  private final Object suite;
  private final TestContextManager manager;
  private Context context;
  private boolean transactional;

  private SuiteNode(Context context, TestScope scope, @Nullable SuiteNode parent) {
    super(parent, parent == null ? scope.suite().orElseThrow().getClass() : null);
    this.context = context;
    this.scope = scope;
    this.suite = scope.suite().orElseThrow();
    this.manager = parent == null ? Contexts.managerFor(suite.getClass()) : parent.manager;
    this.transactional = parent != null && parent.transactional;
  }

  static Context enter(Context ctx, TestScope t) throws Exception {
    SuiteNode node = new SuiteNode(ctx, t, ctx.find(KEY).orElse(null));
    // Twice, so that it follows the services' last checks.
    t.cleanupLast(() -> t.cleanupLast(() -> node.users().forEach(LaneUser::release)));
    node.asCurrent(node::setUp);
    return node.context.with(KEY, node);
  }

  private void asCurrent(Action action) throws Exception {
    Node outer = CURRENT.get();
    CURRENT.set(this);
    try {
      action.run();
    } finally {
      CURRENT.set(outer);
    }
  }

  @Override
  TestScope run() {
    return parent == null ? scope.parent().orElseThrow() : parent.run();
  }

  @Override
  Set<LaneUser.Trait> traits(Contexts.Configuration application) {
    if (parent != null && parent.parent == null && scope.isStep()) {
      return Set.of(LaneUser.Trait.SHARED, LaneUser.Trait.ONE_INSTANCE, LaneUser.Trait.STEP);
    }
    return Set.of(LaneUser.Trait.SHARED, LaneUser.Trait.ONE_INSTANCE);
  }

  @Override
  void begin(TestContext spring) throws Exception {
    begun = true;
    context = userFor(spring).enter(context, scope);
  }

  private void setUp() throws Exception {
    if (parent != null && parent.parent != null) {
      setUpSubtest();
      return;
    }
    if (!scope.runsAlone() && dirties(suite.getClass())) {
      throw new IllegalStateException(
          scope
              + " runs in parallel, and @DirtiesContext would replace the beans in its suite's"
              + " fields under other tests. Make it exclusive.");
    }
    if (parent == null) {
      around(manager::beforeTestClass, manager::afterTestClass);
      manager.prepareTestInstance(suite);
      return;
    }
    Method test = scope.method().orElseThrow();
    around(
        () -> manager.beforeTestMethod(suite, test),
        () -> manager.afterTestMethod(suite, test, failure()));
    around(
        () -> manager.beforeTestExecution(suite, test),
        () -> manager.afterTestExecution(suite, test, failure()));
    transactional =
        Reflect.has("org.springframework.transaction.PlatformTransactionManager")
            && TestTransaction.isActive();
  }

  private static boolean dirties(Class<?> type) {
    return TestContextAnnotationUtils.hasAnnotation(type, DirtiesContext.class)
        || Stream.of(ReflectionUtils.getAllDeclaredMethods(type))
            .anyMatch(method -> AnnotatedElementUtils.hasAnnotation(method, DirtiesContext.class));
  }

  /** Spring's teardown runs even if its set-up throws, and before the sandbox's own. */
  private void around(Action before, Action after) throws Exception {
    try {
      before.run();
      if (!begun) {
        begin(manager.getTestContext()); // the suite names its own listeners
      }
    } finally {
      scope.cleanup(() -> asCurrent(after));
    }
  }

  private @Nullable Throwable failure() {
    return scope.stats().failures().stream().findFirst().orElse(null);
  }

  /** A subtest has its group's stubs, and a transaction of its own. A step has its group's. */
  private void setUpSubtest() throws Exception {
    begin(manager.getTestContext());
    if (!scope.isStep()) {
      Application.of(Work.of(scope).lane())
          .mocks()
          .forEach(mock -> scope.cleanup(Mocks.restorer(mock)));
      if (transactional) {
        Transactions.begin(manager.getTestContext(), scope);
      }
    }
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
