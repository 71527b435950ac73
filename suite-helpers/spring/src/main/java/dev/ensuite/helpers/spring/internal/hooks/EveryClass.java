package dev.ensuite.helpers.spring.internal.hooks;

import dev.ensuite.helpers.sandbox.SandboxSwitch;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.springframework.test.context.junit.jupiter.SpringExtension;

/**
 * Under {@code ensuite.sandbox=all}, does for each Spring test class what {@code @Sandbox} would.
 * Spring's listeners begin and end the scopes, so that they lie inside its dirtying of contexts.
 */
public final class EveryClass extends JupiterNodes {
  private static final ExtensionContext.Namespace NAMESPACE =
      ExtensionContext.Namespace.create(EveryClass.class);

  /** A nested class is in the sandbox if one round it is. */
  @Override
  protected boolean appliesTo(ExtensionContext context) {
    Class<?> type = context.getTestClass().orElse(null);
    if (type == null) {
      return false;
    }
    Boolean known = context.getStore(NAMESPACE).get(type, Boolean.class);
    if (known == null) {
      known =
          !names(context, JupiterNodes.class)
              && SandboxSwitch.of(context::getConfigurationParameter).covers(type)
              && (context.getParent().filter(this::appliesTo).isPresent()
                  || isSprings(context, type));
      context.getStore(NAMESPACE).put(type, known);
    }
    return known;
  }

  private static boolean isSprings(ExtensionContext context, Class<?> type) {
    return names(context, SpringExtension.class) && JupiterNode.hasConfiguration(type);
  }
}
