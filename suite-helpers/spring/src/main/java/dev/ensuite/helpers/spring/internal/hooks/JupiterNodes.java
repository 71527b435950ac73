package dev.ensuite.helpers.spring.internal.hooks;

import org.junit.jupiter.api.extension.ConditionEvaluationResult;
import org.junit.jupiter.api.extension.ExecutionCondition;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.TestInstanceFactoryContext;
import org.junit.jupiter.api.extension.TestInstancePreConstructCallback;

/**
 * Spring's extension runs before the bridge, yet its {@code @Sql} and transactions must be inside
 * the sandbox. So Spring's listener begins the scope, with the node that is left for it here. These
 * two callbacks come first, whatever the order of extensions.
 */
public final class JupiterNodes implements ExecutionCondition, TestInstancePreConstructCallback {
  @Override
  public ConditionEvaluationResult evaluateExecutionCondition(ExtensionContext context) {
    Driver.CURRENT.set(new JupiterNode(context));
    return ConditionEvaluationResult.enabled("the sandbox disables nothing");
  }

  /** Injecting an instance may start a context. */
  @Override
  public void preConstructTestInstance(
      TestInstanceFactoryContext factory, ExtensionContext context) {
    Driver.CURRENT.set(new JupiterNode(context));
  }
}
