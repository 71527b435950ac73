package dev.ensuite.helpers.spring.internal.hooks;

import dev.ensuite.jupiter.ImpliedExtension;
import java.lang.reflect.Method;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.ConditionEvaluationResult;
import org.junit.jupiter.api.extension.ExecutionCondition;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ReflectiveInvocationContext;
import org.junit.jupiter.api.extension.TestExecutionExceptionHandler;
import org.junit.jupiter.api.extension.TestInstanceFactoryContext;
import org.junit.jupiter.api.extension.TestInstancePreConstructCallback;

/**
 * Gives each of Jupiter's classes and tests its node. A condition and the making of an instance
 * come before Spring's callbacks, whatever the order of extensions.
 */
public class JupiterNodes extends ImpliedExtension
    implements ExecutionCondition, TestInstancePreConstructCallback, TestExecutionExceptionHandler {
  @Override
  protected boolean appliesTo(ExtensionContext context) {
    return true;
  }

  private Optional<JupiterNode> node(ExtensionContext context) {
    return appliesTo(context)
        ? Optional.of(JupiterNode.of(context, this instanceof EveryClass))
        : Optional.empty();
  }

  @Override
  public ExtensionContextScope getTestInstantiationExtensionContextScope(ExtensionContext root) {
    return ExtensionContextScope.TEST_METHOD;
  }

  @Override
  public ConditionEvaluationResult evaluateExecutionCondition(ExtensionContext context) {
    node(context);
    return ConditionEvaluationResult.enabled("the sandbox disables nothing");
  }

  @Override
  public void preConstructTestInstance(
      TestInstanceFactoryContext factory, ExtensionContext context) {
    if (Pending.IS_NEEDED && appliesTo(context)) {
      Pending.drop();
      node(context).ifPresent(Pending::begin);
    } else {
      node(context);
    }
  }

  /** Jupiter asks every resolver before any resolves. */
  @Override
  public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
    if (!Pending.isHere()) {
      node(context).ifPresent(node -> node.resolving(parameter));
    }
    return super.supportsParameter(parameter, context);
  }

  @Override
  public void interceptBeforeAllMethod(
      Invocation<@Nullable Void> invocation,
      ReflectiveInvocationContext<Method> call,
      ExtensionContext context)
      throws Throwable {
    node(context).ifPresent(JupiterNode::beforeOwnSetUp);
    super.interceptBeforeAllMethod(invocation, call, context);
  }

  @Override
  public void interceptAfterAllMethod(
      Invocation<@Nullable Void> invocation,
      ReflectiveInvocationContext<Method> call,
      ExtensionContext context)
      throws Throwable {
    node(context).ifPresent(JupiterNode::resume);
    super.interceptAfterAllMethod(invocation, call, context);
  }

  @Override
  public void handleTestExecutionException(ExtensionContext context, Throwable thrown)
      throws Throwable {
    node(context)
        .filter(JupiterNode::followsAnotherInOrder)
        .ifPresent(node -> Habits.hintAtSteps(thrown));
    throw thrown;
  }

  @Override
  public void testFailed(ExtensionContext context, @Nullable Throwable cause) {
    Pending.drop();
    super.testFailed(context, cause);
  }

  @Override
  public void testAborted(ExtensionContext context, @Nullable Throwable cause) {
    Pending.drop();
    super.testAborted(context, cause);
  }

  @Override
  public void testDisabled(ExtensionContext context, Optional<String> reason) {
    Pending.drop();
    super.testDisabled(context, reason);
  }
}
