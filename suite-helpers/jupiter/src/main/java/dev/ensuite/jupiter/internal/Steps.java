package dev.ensuite.jupiter.internal;

import org.junit.jupiter.api.extension.ExtensionContext;

/** Marks the tests and nested classes that leave their changes to the next. */
public final class Steps {
  private static final ExtensionContext.Namespace NAMESPACE =
      ExtensionContext.Namespace.create(Steps.class);

  private Steps() {}

  /** Comes before its scope begins. The caller sees to it that steps do not overlap. */
  public static void mark(ExtensionContext context) {
    context.getStore(NAMESPACE).put(context.getUniqueId(), true);
  }

  public static boolean isMarked(ExtensionContext context) {
    return context.getStore(NAMESPACE).get(context.getUniqueId()) != null;
  }
}
