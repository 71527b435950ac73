package dev.ensuite.jupiter;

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
import org.junit.jupiter.api.extension.ParameterResolver;
import org.junit.jupiter.api.extension.ReflectiveInvocationContext;
import org.junit.jupiter.api.extension.TestWatcher;
import org.junit.platform.commons.support.AnnotationSupport;

/**
 * For a framework's module: does the work of {@link EnsuiteExtension} in classes that do not name
 * it. The subclass begins and ends the scopes.
 */
public abstract class ImpliedExtension
    implements ParameterResolver, InvocationInterceptor, TestWatcher {
  private static final ClassValue<List<Class<?>>> NAMED =
      new ClassValue<>() {
        @Override
        protected List<Class<?>> computeValue(Class<?> type) {
          return AnnotationSupport.findRepeatableAnnotations(type, ExtendWith.class).stream()
              .<Class<?>>flatMap(with -> Stream.of(with.value()))
              .toList();
        }
      };
  private static final InvocationInterceptor PLAIN = new InvocationInterceptor() {};

  private final EnsuiteExtension bridge = new EnsuiteExtension();

  /** Creates the extension. */
  protected ImpliedExtension() {}

  /** Returns whether this class or test has a scope. */
  protected abstract boolean appliesTo(ExtensionContext context);

  /** Returns whether the context's class, or one round it, has an {@code @ExtendWith} for this. */
  protected static boolean names(ExtensionContext context, Class<?> extension) {
    return Stream.iterate(context, Objects::nonNull, at -> at.getParent().orElse(null))
        .flatMap(at -> at.getTestClass().stream())
        .anyMatch(type -> NAMED.get(type).contains(extension));
  }

  /** Returns the one instance that can begin and end this class's scope, from now on. */
  protected static EnsuiteExtension reserve(ExtensionContext context) {
    EnsuiteExtension opener = new EnsuiteExtension();
    Scopes.claim(context, opener);
    return opener;
  }

  private boolean standsIn(ExtensionContext context) {
    return appliesTo(context) && !names(context, EnsuiteExtension.class);
  }

  private InvocationInterceptor next(ExtensionContext context) {
    return standsIn(context) ? bridge : PLAIN;
  }

  @Override
  public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
    return standsIn(context) && bridge.supportsParameter(parameter, context);
  }

  @Override
  public Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
    return bridge.resolveParameter(parameter, context);
  }

  @Override
  public void testDisabled(ExtensionContext context, Optional<String> reason) {
    if (standsIn(context)) {
      bridge.testDisabled(context, reason);
    }
  }

  @Override
  public void testAborted(ExtensionContext context, @Nullable Throwable cause) {
    if (standsIn(context)) {
      bridge.testAborted(context, cause);
    }
  }

  @Override
  public void testFailed(ExtensionContext context, @Nullable Throwable cause) {
    if (standsIn(context)) {
      bridge.testFailed(context, cause);
    }
  }

  @Override
  public void interceptAfterAllMethod(
      Invocation<@Nullable Void> invocation,
      ReflectiveInvocationContext<Method> call,
      ExtensionContext context)
      throws Throwable {
    next(context).interceptAfterAllMethod(invocation, call, context);
  }

  @Override
  public void interceptBeforeAllMethod(
      Invocation<@Nullable Void> invocation,
      ReflectiveInvocationContext<Method> call,
      ExtensionContext context)
      throws Throwable {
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
