package dev.ensuite.helpers.spring.internal.hooks;

import dev.ensuite.helpers.spring.internal.web.StaticPorts;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.springframework.test.context.TestContext;
import org.springframework.test.context.TestExecutionListener;
import org.springframework.test.context.support.AbstractTestExecutionListener;
import org.springframework.test.context.support.DirtiesContextBeforeModesTestExecutionListener;

/** Puts the sandbox round Spring's own listeners. Both are found by spring.factories. */
public final class SpringListeners {
  private SpringListeners() {}

  /** A class that names its own listeners gets ours all the same. */
  static void complete(List<TestExecutionListener> listeners) {
    if (listeners.stream().noneMatch(Outer.class::isInstance)) {
      int place = 0;
      for (int i = 0; i < listeners.size(); i++) {
        place =
            listeners.get(i) instanceof DirtiesContextBeforeModesTestExecutionListener
                ? i + 1
                : place;
      }
      listeners.add(place, new Outer());
      listeners.add(new Inner());
    }
  }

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

    @Override
    public void beforeTestExecution(TestContext spring) {
      Stream.ofNullable(Node.of(spring))
          .flatMap(node -> node.users().stream())
          .flatMap(user -> user.lane().stream())
          .forEach(StaticPorts::keepToOneLane);
    }
  }
}
