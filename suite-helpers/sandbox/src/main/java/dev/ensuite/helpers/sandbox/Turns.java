package dev.ensuite.helpers.sandbox;

import static java.util.Objects.requireNonNull;

import dev.ensuite.helpers.services.spi.Messages;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.platform.engine.TestDescriptor;
import org.junit.platform.engine.support.descriptor.ClassSource;
import org.junit.platform.engine.support.hierarchical.Node;

/**
 * Has Jupiter run the tests on one instance of an application one after the other, on one thread.
 * Locks would not do: they lose the order of classes, and a thread that waits for one class's tests
 * may begin another class. Jupiter offers no way to set a mode, so its descriptors are changed.
 */
final class Turns {
  private static final String PARALLEL = "junit.jupiter.execution.parallel.enabled";

  private Turns() {}

  static void arrange(TestDescriptor engine) {
    if (!Reflect.isA(engine.getClass(), "JupiterEngineDescriptor")
        || !Boolean.parseBoolean(setting(engine, PARALLEL).orElse("").strip())) {
      return;
    }
    SandboxSwitch settings = SandboxSwitch.of(key -> setting(engine, key));
    for (TestDescriptor top : engine.getChildren()) {
      if (top.getSource().orElse(null) instanceof ClassSource source) {
        FrameworkClass.of(source.getJavaClass(), settings)
            .filter(its -> its.inSandbox() || its.framework().servesOutsiders())
            .ifPresent(its -> arrange(engine, top, its.sharesInstance()));
      }
    }
  }

  private static void arrange(TestDescriptor engine, TestDescriptor top, boolean sharesInstance) {
    Stream.concat(Stream.of(top), top.getDescendants().stream())
        .filter(each -> Reflect.isA(each.getClass(), "ClassBasedTestDescriptor"))
        .forEach(
            type ->
                Reflect.call(type, "setDefaultChildExecutionMode", Node.ExecutionMode.SAME_THREAD));
    if (sharesInstance) {
      answer(top, "getDefaultClassesExecutionMode", ExecutionMode.SAME_THREAD);
    }
    if (Stream.concat(Stream.of(top).filter(any -> sharesInstance), top.getDescendants().stream())
        .anyMatch(each -> ((Node<?>) each).getExecutionMode() == Node.ExecutionMode.CONCURRENT)) {
      answer(engine, "isParallelExecutionEnabled", false);
      Messages.warn(
          "Jupiter's parallel mode is off for this run. There is an @Execution(CONCURRENT) in "
              + top.getDisplayName()
              + ", and the tests on one instance of its application must take turns. Remove the"
              + " annotation.");
    }
  }

  private static Object configuration(TestDescriptor descriptor) {
    return requireNonNull(Reflect.get(descriptor, "configuration"));
  }

  private static Optional<String> setting(TestDescriptor engine, String key) {
    return ((Optional<?>) Reflect.call(configuration(engine), "getRawConfigurationParameter", key))
        .map(Object::toString);
  }

  /** Changes one answer of a descriptor's configuration. */
  private static void answer(TestDescriptor descriptor, String question, Object value) {
    Object real = configuration(descriptor);
    Reflect.call(real, question);
    Reflect.set(
        descriptor,
        "configuration",
        Reflect.proxy(
            real.getClass().getInterfaces()[0],
            (self, method, arguments) ->
                method.getName().equals(question)
                    ? value
                    : Reflect.forward(real, method, arguments)));
  }
}
