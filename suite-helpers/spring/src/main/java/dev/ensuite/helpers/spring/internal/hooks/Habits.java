package dev.ensuite.helpers.spring.internal.hooks;

import dev.ensuite.helpers.sandbox.LaneUser;
import dev.ensuite.helpers.spring.Sandbox;
import java.lang.annotation.Annotation;
import java.util.EnumSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.ClassOrderer;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.TestClassOrder;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.platform.commons.support.AnnotationSupport;
import org.junit.platform.commons.support.ReflectionSupport;
import org.opentest4j.TestAbortedException;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.test.context.TestContextAnnotationUtils;

/**
 * How one of Jupiter's classes or tests runs, by its annotations and the settings.
 *
 * @param type null unless it is a class
 * @param known false for a {@link Pending} test, whose context is its class's
 */
record Habits(
    ExtensionContext context, @Nullable Class<?> type, @Nullable Habits parent, boolean known) {
  private Stream<Habits> lineage() {
    return Stream.iterate(this, Objects::nonNull, Habits::parent);
  }

  private Stream<Class<?>> classes() {
    return lineage().flatMap(each -> Stream.ofNullable(each.type));
  }

  <A extends Annotation> Optional<A> annotation(Class<A> wanted) {
    return classes()
        .flatMap(
            each ->
                Stream.ofNullable(TestContextAnnotationUtils.findMergedAnnotation(each, wanted)))
        .findFirst();
  }

  Set<LaneUser.Trait> traits(boolean isStep) {
    Set<LaneUser.Trait> traits = EnumSet.noneOf(LaneUser.Trait.class);
    if (isStep) {
      traits.add(LaneUser.Trait.STEP);
    } else if (isConcurrent()) {
      traits.add(LaneUser.Trait.CONCURRENT);
    }
    if (hasOneInstance() || runsSteps()) {
      traits.add(LaneUser.Trait.ONE_INSTANCE);
    }
    if ((!isStep && sharesAnInstance())
        || annotation(Sandbox.class).filter(Sandbox::shared).isPresent()) {
      traits.add(LaneUser.Trait.SHARED);
    }
    if (type != null
        && annotation(DirtiesContext.class)
            .filter(dirties -> dirties.classMode() == DirtiesContext.ClassMode.AFTER_CLASS)
            .isPresent()) {
      traits.add(LaneUser.Trait.DISCARDS);
    }
    return traits;
  }

  private boolean isConcurrent() {
    return (!known || context.getExecutionMode() == ExecutionMode.CONCURRENT)
        && Boolean.parseBoolean(
            context
                .getConfigurationParameter("junit.jupiter.execution.parallel.enabled")
                .orElse("")
                .strip())
        && classes().noneMatch(each -> AnnotationSupport.isAnnotated(each, Isolated.class))
        && !(parent != null && keepsToOneLane())
        && (known || !isOrdered());
  }

  /**
   * Before Jupiter 5.12, an enclosing instance is injected before anyone can tell for which nested
   * class. It is right for all of them only if they have one lane.
   */
  boolean keepsToOneLane() {
    return Pending.IS_NEEDED
        && classes()
            .anyMatch(
                each ->
                    !ReflectionSupport.findNestedClasses(
                            each, inner -> AnnotationSupport.isAnnotated(inner, Nested.class))
                        .isEmpty());
  }

  boolean hasOneInstance() {
    return type != null
        && context.getTestInstanceLifecycle().orElse(null) == TestInstance.Lifecycle.PER_CLASS;
  }

  private boolean sharesAnInstance() {
    return lineage()
        .anyMatch(
            each -> each.isConcurrent() && each.lineage().skip(1).anyMatch(Habits::hasOneInstance));
  }

  /** Whether it is a class whose tests and nested classes are steps. */
  boolean runsSteps() {
    return type != null
        && annotation(Sandbox.class)
            .map(Sandbox::steps)
            .orElseGet(
                () ->
                    isOrdered()
                        || AnnotationSupport.findAnnotation(type, TestClassOrder.class)
                            .filter(order -> order.value() != ClassOrderer.Random.class)
                            .isPresent());
  }

  boolean isOrdered() {
    return classes()
        .flatMap(each -> AnnotationSupport.findAnnotation(each, TestMethodOrder.class).stream())
        .findFirst()
        .filter(order -> order.value() != MethodOrderer.Random.class)
        .isPresent();
  }

  static void hintAtSteps(Throwable thrown) {
    if (!(thrown instanceof TestAbortedException)) {
      Throwable hint =
          new IllegalStateException(
              "The class has @TestMethodOrder, and the sandbox has undone what its earlier tests"
                  + " wrote. If they build on each other, say @Sandbox(steps = true).");
      hint.setStackTrace(new StackTraceElement[0]);
      thrown.addSuppressed(hint);
    }
  }
}
