package dev.ensuite.jupiter;

import dev.ensuite.BringsHelper;
import dev.ensuite.Context;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.internal.failure.Failures;
import dev.ensuite.internal.failure.Untrusted;
import dev.ensuite.internal.hosted.HostedScope;
import dev.ensuite.internal.suite.BroughtHelpers;
import java.lang.annotation.Annotation;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.DynamicTestInvocationContext;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.InvocationInterceptor;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolutionException;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.junit.jupiter.api.extension.ReflectiveInvocationContext;
import org.junit.jupiter.api.extension.TestWatcher;

/**
 * Gives a Jupiter class helper fields, hooks, stats, and {@link TestScope} and {@link Context}
 * parameters. Put {@code @ExtendWith(EnsuiteExtension.class)} on the class.
 *
 * <p>Suite hooks run outside {@code @BeforeAll} and {@code @AfterAll}, and test hooks outside
 * {@code @BeforeEach} and {@code @AfterEach}. A class's helpers are made once and handed to each of
 * its instances. Under Jupiter's default lifecycle they come from one extra instance, made before
 * the first test, or if its constructor cannot be called then, from its first instance. A soft
 * failure fails the Jupiter test. Shared helpers and servers are those of the launcher session, and
 * so the same as the engine's.
 *
 * <p>The instance methods are for Jupiter to call, or for an extension that needs a scope to begin
 * earlier. The instance that begins a scope is the one that ends it.
 */
public final class EnsuiteExtension
    implements BeforeAllCallback,
        AfterAllCallback,
        BeforeEachCallback,
        AfterEachCallback,
        ParameterResolver,
        InvocationInterceptor,
        TestWatcher {
  /** Creates the extension, which keeps no state of its own. */
  public EnsuiteExtension() {}

  /**
   * Returns the scope of the run, for an extension that needs it before its class's scope has
   * begun. Call it with a class's context, on that class's thread.
   */
  public static TestScope runOf(ExtensionContext context) {
    return Sessions.host(context).run();
  }

  @Override
  public void beforeAll(ExtensionContext context) {
    if (Scopes.claim(context, this)) {
      Scopes.openClass(context);
    }
  }

  @Override
  public void beforeEach(ExtensionContext context) {
    if (Scopes.claim(context, this)) {
      Scopes.openTest(context);
    }
  }

  @Override
  public void afterEach(ExtensionContext context) {
    Scopes.end(context, this);
  }

  @Override
  public void afterAll(ExtensionContext context) {
    Scopes.end(context, this);
  }

  @Override
  public void testDisabled(ExtensionContext context, Optional<String> reason) {
    Scopes.testEnded(context, reason.orElse("disabled"), null);
  }

  @Override
  public void testAborted(ExtensionContext context, @Nullable Throwable cause) {
    Scopes.testEnded(
        context, cause == null ? "aborted" : Untrusted.message(cause, "aborted"), null);
  }

  @Override
  public void testFailed(ExtensionContext context, @Nullable Throwable cause) {
    Scopes.testEnded(context, "failed", cause);
  }

  @Override
  public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
    Class<?> type = parameter.getParameter().getType();
    return type == TestScope.class || type == Context.class || type == TestGroup.class;
  }

  @Override
  public Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
    Class<?> type = parameter.getParameter().getType();
    if (type == TestGroup.class) {
      throw new ParameterResolutionException(
          "A Jupiter test cannot take a TestGroup. Take a TestScope and use @ParameterizedTest, or"
              + " make the class an Ensuite suite.");
    }
    if (parameter.getDeclaringExecutable() instanceof Constructor) {
      throw new ParameterResolutionException(
          "A constructor runs before its scope has begun. Take the "
              + type.getSimpleName()
              + " in a @BeforeEach method.");
    }
    TestScope scope = Scopes.nearest(context);
    return type == Context.class ? scope.context() : scope;
  }

  @Override
  public void interceptBeforeAllMethod(
      Invocation<@Nullable Void> invocation,
      ReflectiveInvocationContext<Method> call,
      ExtensionContext context)
      throws Throwable {
    Scopes.nearest(context).call(invocation::proceed);
  }

  @Override
  public void interceptBeforeEachMethod(
      Invocation<@Nullable Void> invocation,
      ReflectiveInvocationContext<Method> call,
      ExtensionContext context)
      throws Throwable {
    Scopes.nearest(context).call(invocation::proceed);
  }

  @Override
  public void interceptTestMethod(
      Invocation<@Nullable Void> invocation,
      ReflectiveInvocationContext<Method> call,
      ExtensionContext context)
      throws Throwable {
    Scopes.nearest(context).call(invocation::proceed);
  }

  @Override
  public void interceptTestTemplateMethod(
      Invocation<@Nullable Void> invocation,
      ReflectiveInvocationContext<Method> call,
      ExtensionContext context)
      throws Throwable {
    Scopes.nearest(context).call(invocation::proceed);
  }

  @Override
  public <T extends @Nullable Object> T interceptTestFactoryMethod(
      Invocation<T> invocation, ReflectiveInvocationContext<Method> call, ExtensionContext context)
      throws Throwable {
    return Scopes.nearest(context).call(invocation::proceed);
  }

  @Override
  public void interceptDynamicTest(
      Invocation<@Nullable Void> invocation,
      DynamicTestInvocationContext call,
      ExtensionContext context)
      throws Throwable {
    HostedScope factory = Scopes.nearest(context);
    try {
      factory.call(invocation::proceed);
    } catch (Throwable e) {
      if (!Failures.isSkipForJupiter(e)) {
        factory.heard(e);
      }
      throw e;
    }
  }

  @Override
  public void interceptAfterEachMethod(
      Invocation<@Nullable Void> invocation,
      ReflectiveInvocationContext<Method> call,
      ExtensionContext context)
      throws Throwable {
    Scopes.informed(context).call(invocation::proceed);
  }

  @Override
  public void interceptAfterAllMethod(
      Invocation<@Nullable Void> invocation,
      ReflectiveInvocationContext<Method> call,
      ExtensionContext context)
      throws Throwable {
    Scopes.informed(context).call(invocation::proceed);
  }

  /**
   * For a framework's module: makes a test or a nested class a {@linkplain TestScope#isStep step}.
   * Call it before its scope begins, and see to it that steps do not overlap.
   */
  public static void treatAsStep(ExtensionContext context) {
    Overlaps.markStep(context);
  }

  /**
   * For a framework's module: gives a class the helper that an annotation {@linkplain BringsHelper
   * brings}, until the result is run. Such a class gets no instance beyond Jupiter's, unless it has
   * helper fields.
   */
  public static Runnable treatAsAnnotated(
      Class<?> testClass, Class<? extends Annotation> annotation) {
    return BroughtHelpers.imply(testClass, annotation);
  }
}
