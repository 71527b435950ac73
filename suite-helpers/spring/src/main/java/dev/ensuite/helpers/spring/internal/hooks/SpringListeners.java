package dev.ensuite.helpers.spring.internal.hooks;

import java.util.Optional;
import org.springframework.test.context.TestContext;
import org.springframework.test.context.support.AbstractTestExecutionListener;

/** Puts the sandbox round Spring's own listeners. Both are found by spring.factories. */
public final class SpringListeners {
  private SpringListeners() {}

  /** Follows the listener that dirties a context beforehand, and precedes those that use it. */
  public static final class Outer extends AbstractTestExecutionListener {
    @Override
    public int getOrder() {
      return 1900;
    }

    @Override
    public void beforeTestClass(TestContext spring) throws Exception {
      Node node = Node.of(spring);
      if (node != null) {
        node.begin(spring);
      }
    }

    @Override
    public void beforeTestMethod(TestContext spring) throws Exception {
      InheritedTransaction.forget();
      beforeTestClass(spring);
    }

    @Override
    public void afterTestMethod(TestContext spring) {
      Optional.ofNullable(Node.of(spring)).ifPresent(Node::end);
    }

    @Override
    public void afterTestClass(TestContext spring) {
      afterTestMethod(spring);
    }
  }

  /** Runs inside all others. */
  public static final class Inner extends AbstractTestExecutionListener {
    @Override
    public void beforeTestMethod(TestContext spring) {
      Optional.ofNullable(Node.of(spring)).ifPresent(Node::ready);
    }
  }
}
