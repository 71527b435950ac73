package dev.ensuite.helpers.spring.internal.hooks;

import dev.ensuite.helpers.sandbox.Reflect;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The node of a test whose instance is being made. Before 5.12, Jupiter tells extensions only of
 * the class at that time. The test's conditions follow on the same thread, and its context then
 * adopts the node.
 */
final class Pending {
  static final boolean IS_NEEDED =
      !Reflect.has("org.junit.jupiter.api.extension.TestInstantiationAwareExtension");

  private static final ThreadLocal<@Nullable JupiterNode> HERE = new ThreadLocal<>();

  private Pending() {}

  static void begin(JupiterNode type) {
    if (!type.habits.hasOneInstance()) {
      HERE.set(type.unknownTest());
    }
  }

  static boolean isHere() {
    return HERE.get() != null;
  }

  static @Nullable JupiterNode take() {
    JupiterNode node = HERE.get();
    HERE.remove();
    return node;
  }

  /**
   * For a test that is disabled, or an instance that could not be made or that turns out to enclose
   * another.
   */
  static void drop() {
    Optional.ofNullable(take()).ifPresent(JupiterNode::close);
  }
}
