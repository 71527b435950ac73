package dev.ensuite.helpers.spring.internal.hooks;

import dev.ensuite.helpers.spring.Sandbox;
import java.util.Optional;
import org.springframework.test.context.TestContext;
import org.springframework.test.context.TestContextAnnotationUtils;
import org.springframework.test.context.support.AbstractTestExecutionListener;

/** Puts the sandbox round Spring's own listeners. Both are found by spring.factories. */
public final class SpringListeners {
  private SpringListeners() {}

  // A thread that waits for a test's dynamic children may run another test of the class meanwhile.
  private static String key(TestContext spring, boolean isTest) {
    return Driver.class.getName()
        + (isTest
            ? System.identityHashCode(spring.getTestInstance())
                + " "
                + spring.getTestMethod().hashCode()
            : "");
  }

  private static Optional<Driver> driver(TestContext spring, boolean isTest) {
    return Optional.ofNullable((Driver) spring.getAttribute(key(spring, isTest)));
  }

  /** Follows the listener that dirties a context beforehand, and precedes those that use it. */
  public static final class Outer extends AbstractTestExecutionListener {
    @Override
    public int getOrder() {
      return 1900;
    }

    @Override
    public void beforeTestClass(TestContext spring) throws Exception {
      begin(spring, false);
    }

    @Override
    public void beforeTestMethod(TestContext spring) throws Exception {
      InheritedTransaction.forget();
      begin(spring, true);
    }

    private static void begin(TestContext spring, boolean isTest) throws Exception {
      if (TestContextAnnotationUtils.hasAnnotation(spring.getTestClass(), Sandbox.class)) {
        Driver driver = Driver.current();
        FailedStarts.start(spring);
        spring.setAttribute(key(spring, isTest), driver);
        driver.begin(spring);
      }
    }

    @Override
    public void afterTestMethod(TestContext spring) {
      end(spring, true);
    }

    @Override
    public void afterTestClass(TestContext spring) {
      end(spring, false);
    }

    private static void end(TestContext spring, boolean isTest) {
      if (spring.removeAttribute(key(spring, isTest)) instanceof Driver driver) {
        driver.end();
      }
    }
  }

  /** Runs inside all others. */
  public static final class Inner extends AbstractTestExecutionListener {
    @Override
    public void beforeTestClass(TestContext spring) {
      driver(spring, false).ifPresent(Driver::ready);
    }

    @Override
    public void beforeTestMethod(TestContext spring) {
      driver(spring, true).ifPresent(Driver::ready);
    }

    @Override
    public void afterTestMethod(TestContext spring) {
      driver(spring, true).ifPresent(Driver::ending);
    }

    @Override
    public void afterTestClass(TestContext spring) {
      driver(spring, false).ifPresent(Driver::ending);
    }
  }
}
