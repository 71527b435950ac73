package dev.ensuite.jupiter;

import dev.ensuite.internal.tree.ScopeNode.Overlap;
import java.lang.reflect.Modifier;
import java.util.Optional;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.platform.commons.support.AnnotationSupport;
import org.junit.platform.commons.support.HierarchyTraversalMode;
import org.junit.platform.commons.support.ReflectionSupport;

/**
 * Works out whether Jupiter may run something beside its siblings. In doubt it may: a needless copy
 * costs little, and shared state costs trust.
 */
final class Overlaps {
  private static final String PREFIX = "junit.jupiter.execution.parallel.";

  private static final ExtensionContext.Namespace STEPS =
      ExtensionContext.Namespace.create(Overlaps.class);

  private Overlaps() {}

  static void markStep(ExtensionContext context) {
    context.getStore(STEPS).put(context.getUniqueId(), true);
  }

  static Overlap of(ExtensionContext context, boolean topLevel) {
    if (context.getStore(STEPS).get(context.getUniqueId()) != null) {
      return Overlap.STEP;
    }
    if (!context
        .getConfigurationParameter(PREFIX + "enabled")
        .map(value -> Boolean.parseBoolean(value.strip()))
        .orElse(false)) {
      return Overlap.NONE;
    }
    for (ExtensionContext at = context; at != null; at = at.getParent().orElse(null)) {
      if (AnnotationSupport.isAnnotated(at.getTestClass(), Isolated.class)) {
        return Overlap.EXCLUSIVE;
      }
    }
    // A node on its parent's thread still overlaps any sibling that was forked.
    boolean parallel =
        topLevel
            || context.getExecutionMode() == ExecutionMode.CONCURRENT
            || hasMixedModes(enclosingClass(context).orElseThrow().getRequiredTestClass());
    return parallel ? Overlap.PARALLEL : Overlap.NONE;
  }

  static Optional<ExtensionContext> enclosingClass(ExtensionContext context) {
    Optional<ExtensionContext> above = context.getParent();
    while (above.isPresent() && above.get().getTestMethod().isPresent()) {
      above = above.get().getParent();
    }
    return above;
  }

  private static boolean hasMixedModes(Class<?> type) {
    return !AnnotationSupport.findAnnotatedMethods(
                type, Execution.class, HierarchyTraversalMode.TOP_DOWN)
            .isEmpty()
        || !ReflectionSupport.findNestedClasses(
                type,
                nested ->
                    !Modifier.isStatic(nested.getModifiers())
                        && AnnotationSupport.isAnnotated(nested, Execution.class))
            .isEmpty();
  }
}
