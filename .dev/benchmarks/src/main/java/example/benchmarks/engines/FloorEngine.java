package example.benchmarks.engines;

import java.lang.reflect.Method;
import java.lang.reflect.Type;
import org.junit.platform.engine.EngineDiscoveryRequest;
import org.junit.platform.engine.EngineExecutionListener;
import org.junit.platform.engine.ExecutionRequest;
import org.junit.platform.engine.TestDescriptor;
import org.junit.platform.engine.TestEngine;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.TestSource;
import org.junit.platform.engine.UniqueId;
import org.junit.platform.engine.discovery.ClassSelector;
import org.junit.platform.engine.support.descriptor.AbstractTestDescriptor;
import org.junit.platform.engine.support.descriptor.ClassSource;
import org.junit.platform.engine.support.descriptor.EngineDescriptor;
import org.junit.platform.engine.support.descriptor.MethodSource;

/**
 * The least that an engine can do: find methods, call them, and send events. A method that takes an
 * int is called for each of its subtests.
 */
public final class FloorEngine implements TestEngine {
  private static final class Node extends AbstractTestDescriptor {
    final Type type;
    final Object subject;

    Node(TestDescriptor parent, String name, TestSource source, Type type, Object subject) {
      super(parent.getUniqueId().append("node", name), name, source);
      this.type = type;
      this.subject = subject;
      setParent(parent);
    }

    @Override
    public Type getType() {
      return type;
    }

    @Override
    public boolean mayRegisterTests() {
      return type == Type.CONTAINER;
    }
  }

  @Override
  public String getId() {
    return "floor";
  }

  @Override
  public TestDescriptor discover(EngineDiscoveryRequest request, UniqueId id) {
    TestDescriptor root = new EngineDescriptor(id, "floor");
    for (ClassSelector selector : request.getSelectorsByType(ClassSelector.class)) {
      Class<?> type = selector.getJavaClass();
      Node suite =
          new Node(
              root, type.getName(), ClassSource.from(type), TestDescriptor.Type.CONTAINER, type);
      root.addChild(suite);
      for (Method method : type.getDeclaredMethods()) {
        TestDescriptor.Type kind =
            method.getParameterCount() == 0
                ? TestDescriptor.Type.TEST
                : TestDescriptor.Type.CONTAINER;
        suite.addChild(
            new Node(suite, method.getName(), MethodSource.from(type, method), kind, method));
      }
    }
    return root;
  }

  @Override
  public void execute(ExecutionRequest request) {
    EngineExecutionListener events = request.getEngineExecutionListener();
    events.executionStarted(request.getRootTestDescriptor());
    try {
      for (TestDescriptor suite : request.getRootTestDescriptor().getChildren()) {
        events.executionStarted(suite);
        Object instance = ((Class<?>) ((Node) suite).subject).getConstructor().newInstance();
        for (TestDescriptor test : suite.getChildren()) {
          run((Node) test, instance, events);
        }
        events.executionFinished(suite, TestExecutionResult.successful());
      }
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
    events.executionFinished(request.getRootTestDescriptor(), TestExecutionResult.successful());
  }

  private static void run(Node test, Object instance, EngineExecutionListener events)
      throws ReflectiveOperationException {
    Method method = (Method) test.subject;
    events.executionStarted(test);
    if (test.isTest()) {
      method.invoke(instance);
    }
    int subtests = test.isTest() ? 0 : Integer.getInteger("subtests", 0);
    for (int i = 0; i < subtests; i++) {
      Node subtest =
          new Node(
              test,
              Integer.toString(i),
              test.getSource().orElseThrow(),
              TestDescriptor.Type.TEST,
              method);
      events.dynamicTestRegistered(subtest);
      events.executionStarted(subtest);
      method.invoke(instance, i);
      events.executionFinished(subtest, TestExecutionResult.successful());
    }
    events.executionFinished(test, TestExecutionResult.successful());
  }
}
