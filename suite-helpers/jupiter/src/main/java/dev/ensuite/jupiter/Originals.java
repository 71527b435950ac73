package dev.ensuite.jupiter;

import dev.ensuite.internal.hosted.HostedScope;
import java.lang.reflect.Constructor;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterResolutionException;

/** Helpers must start before {@code @BeforeAll}, when Jupiter may have made no instance yet. */
final class Originals {
  private Originals() {}

  /** Returns null if the constructor takes what only a test, or an invocation of the class, has. */
  static @Nullable Object of(ExtensionContext context, @Nullable HostedScope outerScope) {
    if (context.getTestInstance().isPresent()) {
      return context.getRequiredTestInstance();
    }
    Class<?> type = context.getRequiredTestClass();
    Object outer = null;
    if (type.isMemberClass() && !Modifier.isStatic(type.getModifiers())) {
      outer =
          outerScope == null
              ? of(Overlaps.enclosingClass(context).orElseThrow(), null)
              : outerScope.suite().orElse(null);
      if (outer == null) {
        return null;
      }
    }
    Constructor<?> constructor =
        Arrays.stream(type.getDeclaredConstructors())
            .filter(declared -> !declared.isSynthetic())
            .findFirst()
            .orElseThrow();
    try {
      return context.getExecutableInvoker().invoke(constructor, outer);
    } catch (ParameterResolutionException notYet) {
      return null; // if it stays so, Jupiter tells each test
    }
  }
}
