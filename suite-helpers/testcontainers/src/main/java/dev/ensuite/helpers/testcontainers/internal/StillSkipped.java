package dev.ensuite.helpers.testcontainers.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.ConditionEvaluationResult;
import org.junit.jupiter.api.extension.ExecutionCondition;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.LifecycleMethodExecutionExceptionHandler;
import org.junit.jupiter.api.extension.TestExecutionExceptionHandler;
import org.junit.platform.commons.support.HierarchyTraversalMode;
import org.junit.platform.commons.support.ReflectionSupport;
import org.opentest4j.TestAbortedException;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.containers.GenericContainer;

/**
 * Skips a class that asks to be skipped without Docker, if it needs an image that the stand-in
 * cannot serve. Testcontainers would take the stand-in for Docker, and let the class fail.
 */
public final class StillSkipped
    implements ExecutionCondition,
        TestExecutionExceptionHandler,
        LifecycleMethodExecutionExceptionHandler {
  private static final String PACKAGE = "org.testcontainers.junit.jupiter.";
  private static final String WANTS_COMPOSE = "spring.docker.compose.skip.in-tests=false";
  private static final String SPRINGS_IMPORTS =
      "Import|ImportTestcontainers|ContextConfiguration|SpringBootTest";

  /** Whether it or a superclass has code like {@code assumeTrue(factory.isDockerAvailable())}. */
  private static final ClassValue<Boolean> ASSUMES_DOCKER =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          try (InputStream in =
              type.getClassLoader() == null
                  ? null
                  : type.getResourceAsStream("/" + type.getName().replace('.', '/') + ".class")) {
            String code = in == null ? "" : new String(in.readAllBytes(), ISO_8859_1);
            return (code.contains("isDockerAvailable") && code.contains("Assumptions"))
                || (in != null && type.getSuperclass() != null && get(type.getSuperclass()));
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        }
      };

  @Override
  public ConditionEvaluationResult evaluateExecutionCondition(ExtensionContext context) {
    return (asksToBeSkipped(context) ? Declared.refusalIn(context) : Optional.<String>empty())
        .map(ConditionEvaluationResult::disabled)
        .orElse(ConditionEvaluationResult.enabled("no container is out of reach"));
  }

  private static boolean asksToBeSkipped(ExtensionContext context) {
    return context.getTestClass().filter(ASSUMES_DOCKER::get).isPresent()
        || Stream.iterate(context, Objects::nonNull, at -> at.getParent().orElse(null))
            .flatMap(at -> at.getElement().stream())
            .flatMap(StillSkipped::annotations)
            .anyMatch(
                annotation ->
                    annotation
                            .annotationType()
                            .getName()
                            .equals(PACKAGE + "EnabledIfDockerAvailable")
                        || (annotation.annotationType().getName().equals(PACKAGE + "Testcontainers")
                            && attribute(annotation, "disabledWithoutDocker")
                                .equals(Optional.of(true))));
  }

  /** With those of superclasses and interfaces, and those inside others. */
  private static Stream<Annotation> annotations(AnnotatedElement element) {
    Set<Annotation> found = new LinkedHashSet<>();
    collect(element, found);
    return found.stream();
  }

  private static void collect(@Nullable AnnotatedElement element, Set<Annotation> found) {
    for (Annotation annotation :
        element == null ? new Annotation[0] : element.getDeclaredAnnotations()) {
      if (found.add(annotation)) {
        collect(annotation.annotationType(), found);
      }
    }
    if (element instanceof Class<?> type) {
      collect(type.getSuperclass(), found);
      Stream.of(type.getInterfaces()).forEach(face -> collect(face, found));
    }
  }

  private static Optional<Object> attribute(Annotation annotation, String name) {
    return ReflectionSupport.findMethod(annotation.annotationType(), name)
        .map(method -> ReflectionSupport.invokeMethod(method, annotation));
  }

  private static Throwable skipIfRefused(ExtensionContext context, Throwable thrown) {
    return Refusal.in(thrown)
        .filter(any -> asksToBeSkipped(context))
        .<Throwable>map(reason -> new TestAbortedException(reason, thrown))
        .orElse(thrown);
  }

  @Override
  public void handleTestExecutionException(ExtensionContext context, Throwable thrown)
      throws Throwable {
    throw skipIfRefused(context, thrown);
  }

  @Override
  public void handleBeforeAllMethodExecutionException(ExtensionContext context, Throwable thrown)
      throws Throwable {
    throw skipIfRefused(context, thrown);
  }

  @Override
  public void handleBeforeEachMethodExecutionException(ExtensionContext context, Throwable thrown)
      throws Throwable {
    throw skipIfRefused(context, thrown);
  }

  /** The containers that a class declares, in fields and in Spring's configurations. */
  private static final class Declared {
    static Optional<String> refusalIn(ExtensionContext context) {
      if (!DockerClientFactory.instance().isDockerAvailable() || !DockerApi.isInUse()) {
        return Optional.empty();
      }
      try {
        List<@Nullable Object> found = new ArrayList<>();
        if (context.getTestMethod().isPresent()) {
          context
              .getTestInstance()
              .ifPresent(instance -> addFields(instance.getClass(), instance, found));
        } else {
          if (annotations(context.getRequiredTestClass())
              .anyMatch(each -> each.toString().contains(WANTS_COMPOSE))) {
            throw new Refusal("run Spring's Docker Compose");
          }
          addFields(context.getRequiredTestClass(), null, found);
          configurationsOf(context.getRequiredTestClass()).forEach(type -> addBeans(type, found));
        }
        for (Object each : found) {
          if (each instanceof GenericContainer<?> container) {
            Image.of(container.getDockerImageName()).server();
          }
        }
        return Optional.empty();
      } catch (RuntimeException | ExceptionInInitializerError e) {
        if (e instanceof Error && Refusal.in(e).isEmpty()) {
          throw e; // the class can be initialized only once, and nobody else would see why it
          // failed
        }
        return Refusal.in(e);
      }
    }

    private static Stream<Class<?>> configurationsOf(Class<?> type) {
      return Stream.concat(
          Stream.of(type.getDeclaredClasses()),
          annotations(type)
              .filter(
                  annotation ->
                      annotation.annotationType().getSimpleName().matches(SPRINGS_IMPORTS))
              .flatMap(
                  annotation ->
                      Stream.of("value", "classes", "initializers")
                          .flatMap(name -> attribute(annotation, name).stream()))
              .flatMap(
                  value ->
                      value instanceof Class<?>[] classes ? Stream.of(classes) : Stream.empty()));
    }

    private static void addFields(
        Class<?> type, @Nullable Object instance, List<@Nullable Object> to) {
      for (Field field :
          ReflectionSupport.findFields(
              type,
              field -> GenericContainer.class.isAssignableFrom(field.getType()),
              HierarchyTraversalMode.TOP_DOWN)) {
        if (instance != null || Modifier.isStatic(field.getModifiers())) {
          to.add(
              ReflectionSupport.tryToReadFieldValue(field, instance)
                  .getOrThrow(IllegalStateException::new));
        }
      }
    }

    /** Such a method declares a container, and leaves its start to Spring. */
    private static void addBeans(Class<?> type, List<@Nullable Object> to) {
      addFields(type, null, to);
      for (Method method : type.getDeclaredMethods()) {
        if (GenericContainer.class.isAssignableFrom(method.getReturnType())
            && method.getParameterCount() == 0
            && Stream.of(method.getAnnotations())
                .anyMatch(each -> each.annotationType().getSimpleName().equals("Bean"))) {
          to.add(
              ReflectionSupport.invokeMethod(
                  method,
                  Modifier.isStatic(method.getModifiers())
                      ? null
                      : ReflectionSupport.newInstance(type)));
        }
      }
    }
  }
}
