package dev.ensuite.helpers.quarkus.internal;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.quarkus.Peer;
import dev.ensuite.helpers.quarkus.Sandbox;
import dev.ensuite.helpers.sandbox.Reflect;
import dev.ensuite.helpers.sandbox.SandboxFramework;
import dev.ensuite.helpers.services.spi.Actions;
import java.lang.annotation.Annotation;
import java.util.Optional;
import java.util.stream.Stream;

/** Quarkus has one instance for each class loader, in which it loads that instance's tests. */
public final class QuarkusFramework implements SandboxFramework {
  @Override
  public Class<? extends Annotation> sandbox() {
    return Sandbox.class;
  }

  @Override
  public Class<? extends Annotation> peer() {
    return Peer.class;
  }

  static boolean isQuarkus(ClassLoader loader) {
    return loader != null && Reflect.isA(loader.getClass(), "QuarkusClassLoader");
  }

  @Override
  public Optional<Object> instanceOf(Class<?> testClass) {
    return Optional.<Object>ofNullable(testClass.getClassLoader())
        .filter(any -> isQuarkus(testClass.getClassLoader()));
  }

  @Override
  public Optional<String> obstacle(Class<?> testClass) {
    ClassLoader loader = testClass.getClassLoader();
    if (!isQuarkus(loader)) {
      return Stream.of(testClass.getAnnotations())
          .filter(each -> each.annotationType().getName().endsWith(".QuarkusTest"))
          .findAny()
          .filter(any -> !Reflect.has("io.quarkus.test.junit.classloading.FacadeClassLoader"))
          .map(any -> "The sandbox needs Quarkus 3.22 or later.");
    }
    Class<?> its =
        Actions.unchecked("Cannot load Ensuite", () -> loader.loadClass(TestScope.class.getName()));
    return its == TestScope.class
        ? Optional.empty()
        : Optional.of(
            "Quarkus has loaded Ensuite a second time. Take Ensuite from its jars, and give the"
                + " system property "
                + Preparation.PARENT_FIRST
                + " no profile.");
  }

  @Override
  public boolean servesOutsiders() {
    return Preparation.isInUse();
  }
}
