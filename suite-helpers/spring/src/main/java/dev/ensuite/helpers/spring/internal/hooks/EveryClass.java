package dev.ensuite.helpers.spring.internal.hooks;

import dev.ensuite.jupiter.EnsuiteExtension;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.DynamicTestInvocationContext;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.InvocationInterceptor;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ReflectiveInvocationContext;
import org.junit.platform.commons.support.AnnotationSupport;
import org.springframework.test.context.junit.jupiter.SpringExtension;

/**
 * Under {@code ensuite.sandbox=all}, does for each Spring test class what {@code @Sandbox} would.
 * Spring's listeners begin and end the scopes, so that they lie inside its dirtying of contexts.
 */
public final class EveryClass extends JupiterNodes {
  private static final ExtensionContext.Namespace NAMESPACE =
      ExtensionContext.Namespace.create(EveryClass.class);

  private final EnsuiteExtension bridge = new EnsuiteExtension();

  /** A nested class is in the sandbox if one round it is. */
  @Override
  boolean appliesTo(ExtensionContext context) {
    Class<?> type = context.getTestClass().orElse(null);
    if (type == null) {
      return false;
    }
    Boolean known = context.getStore(NAMESPACE).get(type, Boolean.class);
    if (known == null) {
      known =
          !isAnnotated(context, JupiterNodes.class)
              && Switch.of(context::getConfigurationParameter).covers(type)
              && (context.getParent().filter(this::appliesTo).isPresent()
                  || isSprings(context, type));
      context.getStore(NAMESPACE).put(type, known);
    }
    return known;
  }

  private static boolean isSprings(ExtensionContext context, Class<?> type) {
    return isAnnotated(context, SpringExtension.class) && JupiterNode.hasConfiguration(type);
  }

  private static boolean isAnnotated(ExtensionContext context, Class<?> extension) {
    return Stream.iterate(context, Objects::nonNull, at -> at.getParent().orElse(null))
        .flatMap(at -> at.getTestClass().stream())
        .flatMap(
            type -> AnnotationSupport.findRepeatableAnnotations(type, ExtendWith.class).stream())
        .anyMatch(with -> List.of(with.value()).contains(extension));
  }

  private boolean standsIn(ExtensionContext context) {
    return appliesTo(context) && !isAnnotated(context, EnsuiteExtension.class);
  }

  @Override
  public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
    return super.supportsParameter(parameter, context)
        || (standsIn(context) && bridge.supportsParameter(parameter, context));
  }

  @Override
  public Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
    return bridge.resolveParameter(parameter, context);
  }

  @Override
  public void testDisabled(ExtensionContext context, Optional<String> reason) {
    super.testDisabled(context, reason);
    if (standsIn(context)) {
      bridge.testDisabled(context, reason);
    }
  }

  @Override
  public void testAborted(ExtensionContext context, @Nullable Throwable cause) {
    super.testAborted(context, cause);
    if (standsIn(context)) {
      bridge.testAborted(context, cause);
    }
  }

  @Override
  public void testFailed(ExtensionContext context, @Nullable Throwable cause) {
    super.testFailed(context, cause);
    if (standsIn(context)) {
      bridge.testFailed(context, cause);
    }
  }

  private InvocationInterceptor next(ExtensionContext context) {
    return standsIn(context) ? bridge : new InvocationInterceptor() {};
  }

  @Override
  public void interceptAfterAllMethod(
      Invocation<@Nullable Void> invocation,
      ReflectiveInvocationContext<Method> call,
      ExtensionContext context)
      throws Throwable {
    resume(context);
    next(context).interceptAfterAllMethod(invocation, call, context);
  }

  @Override
  public void interceptBeforeAllMethod(
      Invocation<@Nullable Void> invocation,
      ReflectiveInvocationContext<Method> call,
      ExtensionContext context)
      throws Throwable {
    setUp(context);
    next(context).interceptBeforeAllMethod(invocation, call, context);
  }

  @Override
  public void interceptBeforeEachMethod(
      Invocation<@Nullable Void> invocation,
      ReflectiveInvocationContext<Method> call,
      ExtensionContext context)
      throws Throwable {
    next(context).interceptBeforeEachMethod(invocation, call, context);
  }

  @Override
  public void interceptTestMethod(
      Invocation<@Nullable Void> invocation,
      ReflectiveInvocationContext<Method> call,
      ExtensionContext context)
      throws Throwable {
    next(context).interceptTestMethod(invocation, call, context);
  }

  @Override
  public void interceptTestTemplateMethod(
      Invocation<@Nullable Void> invocation,
      ReflectiveInvocationContext<Method> call,
      ExtensionContext context)
      throws Throwable {
    next(context).interceptTestTemplateMethod(invocation, call, context);
  }

  @Override
  public <T extends @Nullable Object> T interceptTestFactoryMethod(
      Invocation<T> invocation, ReflectiveInvocationContext<Method> call, ExtensionContext context)
      throws Throwable {
    return next(context).interceptTestFactoryMethod(invocation, call, context);
  }

  @Override
  public void interceptDynamicTest(
      Invocation<@Nullable Void> invocation,
      DynamicTestInvocationContext call,
      ExtensionContext context)
      throws Throwable {
    next(context).interceptDynamicTest(invocation, call, context);
  }

  @Override
  public void interceptAfterEachMethod(
      Invocation<@Nullable Void> invocation,
      ReflectiveInvocationContext<Method> call,
      ExtensionContext context)
      throws Throwable {
    next(context).interceptAfterEachMethod(invocation, call, context);
  }
}
