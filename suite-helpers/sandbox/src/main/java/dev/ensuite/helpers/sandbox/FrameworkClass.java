package dev.ensuite.helpers.sandbox;

import dev.ensuite.helpers.services.spi.Messages;
import java.lang.annotation.Annotation;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.ClassOrderer;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.TestClassOrder;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.platform.commons.support.AnnotationSupport;
import org.junit.platform.commons.support.ReflectionSupport;

/**
 * A top-level test class for which a {@link SandboxFramework} starts an application.
 *
 * @param instance what {@link SandboxFramework#instanceOf} has returned
 * @param inSandbox false for a class that is left out
 */
record FrameworkClass(
    SandboxFramework framework, Class<?> type, Object instance, boolean inSandbox) {
  private static final List<SandboxFramework> FRAMEWORKS =
      ServiceLoader.load(SandboxFramework.class, SandboxFramework.class.getClassLoader()).stream()
          .map(ServiceLoader.Provider::get)
          .toList();

  static Optional<FrameworkClass> of(Class<?> type, SandboxSwitch settings) {
    for (SandboxFramework framework : FRAMEWORKS) {
      Optional<Object> instance = framework.instanceOf(type);
      if (instance.isPresent()) {
        boolean inSandbox =
            settings.covers(type)
                || withNested(type).anyMatch(each -> find(each, framework.sandbox()).isPresent());
        return Optional.of(new FrameworkClass(framework, type, instance.get(), inSandbox));
      }
    }
    return Optional.empty();
  }

  /** Throws if a class is meant to be in the sandbox, and cannot be. */
  static void check(Class<?> type, SandboxSwitch settings) {
    for (SandboxFramework framework : FRAMEWORKS) {
      Optional<Annotation> annotation = find(type, framework.sandbox());
      if (settings.covers(type) || annotation.isPresent()) {
        Optional<String> obstacle = framework.obstacle(type);
        if (obstacle.isPresent()) {
          throw new IllegalStateException(obstacle.get());
        }
      }
      if (annotation.isPresent() && framework.instanceOf(type).isEmpty()) {
        String idle =
            type.getSimpleName()
                + " has @"
                + framework.sandbox().getName()
                + ", but that framework starts no application for it in this JVM.";
        if (List.of(type.getDeclaredAnnotations()).contains(annotation.get())) {
          throw new IllegalStateException(idle + " Add the framework's own test annotation.");
        }
        Messages.warn(idle + " It runs outside the sandbox.");
      }
    }
  }

  boolean sharesInstance() {
    return instance != type;
  }

  private static Stream<Class<?>> withNested(Class<?> type) {
    return Stream.concat(
        Stream.of(type),
        ReflectionSupport.findNestedClasses(
                type,
                inner ->
                    !inner.isAssignableFrom(type)
                        && !type.isAssignableFrom(inner)
                        && AnnotationSupport.isAnnotated(inner, Nested.class))
            .stream()
            .flatMap(FrameworkClass::withNested));
  }

  /** The service fields of the class and of those nested in it. */
  Stream<Map.Entry<Field, SandboxService>> allServices() {
    return withNested(type).flatMap(each -> servicesOf(each).entrySet().stream());
  }

  Map<Field, SandboxService> servicesOf(Class<?> own) {
    List<Class<?>> classes = new ArrayList<>(List.of(own));
    for (Class<?> at = own;
        at.isMemberClass() && !Modifier.isStatic(at.getModifiers());
        at = at.getEnclosingClass()) {
      classes.add(0, at.getEnclosingClass());
    }
    return inSandbox ? SandboxService.in(classes, this::peerOf, Void.class) : Map.of();
  }

  private @Nullable String peerOf(Field field) {
    return Stream.of(field.getAnnotations())
        .filter(each -> each.annotationType().getName().equals(framework.peer().getName()))
        .map(peer -> Reflect.call(peer, "value").toString())
        .findAny()
        .orElse(null);
  }

  /** Returns what the annotation of this class or a nested one says, if it has one. */
  Optional<Boolean> asksForSteps(Class<?> own) {
    return find(own, framework.sandbox()).map(found -> Reflect.call(found, "steps").equals(true));
  }

  static boolean isOrdered(Class<?> own) {
    return AnnotationSupport.findAnnotation(own, TestMethodOrder.class)
            .filter(order -> order.value() != MethodOrderer.Random.class)
            .isPresent()
        || AnnotationSupport.findAnnotation(own, TestClassOrder.class)
            .filter(order -> order.value() != ClassOrderer.Random.class)
            .isPresent();
  }

  private static Optional<Annotation> find(Class<?> type, Class<?> wanted) {
    return find(type, wanted.getName(), new HashSet<>());
  }

  private static Optional<Annotation> find(Class<?> type, String name, Set<Class<?>> seen) {
    if (!seen.add(type)) {
      return Optional.empty();
    }
    List<Annotation> own = List.of(type.getAnnotations());
    return own.stream()
        .filter(each -> each.annotationType().getName().equals(name))
        .findAny()
        .or(
            () ->
                Stream.concat(
                        own.stream().map(Annotation::annotationType),
                        Stream.of(type.getInterfaces()))
                    .flatMap(next -> find(next, name, seen).stream())
                    .findFirst());
  }
}
