package dev.ensuite.helpers.spring.internal.hooks;

import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.ConditionEvaluationResult;
import org.junit.jupiter.api.extension.ExecutionCondition;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.InvocationInterceptor;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolutionException;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.junit.jupiter.api.extension.ReflectiveInvocationContext;
import org.junit.jupiter.api.extension.TestInstanceFactoryContext;
import org.junit.jupiter.api.extension.TestInstancePreConstructCallback;

/**
 * Gives each of Jupiter's classes and tests its node. A condition and the making of an instance
 * come before Spring's callbacks, whatever the order of extensions.
 */
public final class JupiterNodes
    implements ExecutionCondition,
        TestInstancePreConstructCallback,
        ParameterResolver,
        InvocationInterceptor {
  @Override
  public ExtensionContextScope getTestInstantiationExtensionContextScope(ExtensionContext root) {
    return ExtensionContextScope.TEST_METHOD;
  }

  @Override
  public ConditionEvaluationResult evaluateExecutionCondition(ExtensionContext context) {
    JupiterNode.of(context);
    return ConditionEvaluationResult.enabled("the sandbox disables nothing");
  }

  @Override
  public void preConstructTestInstance(
      TestInstanceFactoryContext factory, ExtensionContext context) {
    JupiterNode.of(context);
  }

  /** Jupiter asks every resolver before any resolves, so this one only listens. */
  @Override
  public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
    JupiterNode.of(context).resolving(parameter);
    return false;
  }

  @Override
  public Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
    throw new ParameterResolutionException("The sandbox resolves no parameter.");
  }

  @Override
  public void interceptAfterAllMethod(
      Invocation<@Nullable Void> invocation,
      ReflectiveInvocationContext<Method> call,
      ExtensionContext context)
      throws Throwable {
    JupiterNode.of(context).resume();
    invocation.proceed();
  }
}
