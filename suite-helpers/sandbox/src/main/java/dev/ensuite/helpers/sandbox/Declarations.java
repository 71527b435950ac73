package dev.ensuite.helpers.sandbox;

import dev.ensuite.helpers.sandbox.internal.DeclarationListener;
import dev.ensuite.helpers.services.spi.DeclaredContainer;
import java.util.List;

/** The containers that this JVM's tests have declared, if they use Testcontainers at all. */
final class Declarations {
  private Declarations() {}

  private static boolean hasTestcontainers() {
    return Reflect.has("org.testcontainers.core.CreateContainerCmdModifier");
  }

  static List<DeclaredContainer> running() {
    return hasTestcontainers() ? DeclarationListener.running() : List.of();
  }

  static void note(Object command) {
    if (hasTestcontainers()) {
      DeclarationListener.note(command);
    }
  }
}
