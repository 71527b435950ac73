package dev.ensuite.helpers.sandbox;

import java.lang.annotation.Annotation;
import java.util.Optional;

/**
 * A framework whose own Jupiter extension starts the application. Its module lists this in {@code
 * META-INF/services}, and {@link SandboxExtension} there as a Jupiter extension, a {@code
 * TestExecutionListener} and a {@code PostDiscoveryFilter}. When the application reads its
 * configuration, the module asks {@link HostedApplication} what that must be.
 *
 * <p>Annotations are matched by name, since a framework may load a test's anew.
 */
public interface SandboxFramework {
  /**
   * Returns the annotation that puts a class in the sandbox. It has {@code boolean steps()}, and
   * extends the class with {@link SandboxExtension}.
   */
  Class<? extends Annotation> sandbox();

  /** Returns the annotation whose {@code String value()} names the property of an HTTP peer. */
  Class<? extends Annotation> peer();

  /**
   * Returns what tells the class's instance of the application from others, or nothing if the
   * framework starts none for it. That is the class itself if the instance ends with it. Any other
   * value is for an instance that classes share and that a JVM can have one of, so those classes
   * run one at a time, in their order.
   *
   * @param testClass one that is not {@code @Nested}
   */
  Optional<Object> instanceOf(Class<?> testClass);

  /** Returns why a class that is meant to be in the sandbox cannot be, as whole sentences. */
  default Optional<String> obstacle(Class<?> testClass) {
    return Optional.empty();
  }

  /**
   * Returns whether even an application outside the sandbox needs a {@link HostedApplication}, for
   * servers that the framework has been kept from starting.
   */
  default boolean servesOutsiders() {
    return false;
  }
}
