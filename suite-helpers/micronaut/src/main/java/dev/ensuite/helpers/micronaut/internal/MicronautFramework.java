package dev.ensuite.helpers.micronaut.internal;

import dev.ensuite.helpers.micronaut.Peer;
import dev.ensuite.helpers.micronaut.Sandbox;
import dev.ensuite.helpers.sandbox.Reflect;
import dev.ensuite.helpers.sandbox.SandboxFramework;
import io.micronaut.context.ApplicationContextConfigurer;
import java.lang.annotation.Annotation;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.platform.commons.support.AnnotationSupport;

/** Micronaut starts an instance for each class. */
public final class MicronautFramework implements SandboxFramework {
  @Override
  public Class<? extends Annotation> sandbox() {
    return Sandbox.class;
  }

  @Override
  public Class<? extends Annotation> peer() {
    return Peer.class;
  }

  @Override
  public Optional<Object> instanceOf(Class<?> testClass) {
    return AnnotationSupport.findRepeatableAnnotations(testClass, ExtendWith.class).stream()
        .flatMap(with -> Stream.of(with.value()))
        .filter(extension -> Reflect.isA(extension, "MicronautJunit5Extension"))
        .findAny()
        .map(any -> testClass);
  }

  @Override
  public Optional<String> obstacle(Class<?> testClass) {
    return instanceOf(testClass)
        .filter(
            any ->
                Stream.of(ApplicationContextConfigurer.class.getMethods())
                    .flatMap(method -> Stream.of(method.getParameterTypes()))
                    .noneMatch(type -> type.getSimpleName().equals("ApplicationContext")))
        .map(any -> "The sandbox needs Micronaut 4.5 or later.");
  }
}
