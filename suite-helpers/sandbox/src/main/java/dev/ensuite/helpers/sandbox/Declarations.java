package dev.ensuite.helpers.sandbox;

import dev.ensuite.helpers.sandbox.internal.DeclarationListener;
import dev.ensuite.helpers.services.spi.DeclaredContainer;
import java.util.List;

/** The containers that this JVM's tests have declared, if they use Testcontainers at all. */
final class Declarations {
  private Declarations() {}

  static List<DeclaredContainer> running() {
    return Reflect.has("org.testcontainers.core.CreateContainerCmdModifier")
        ? DeclarationListener.running()
        : List.of();
  }
}
