package dev.ensuite.internal.scope;

import dev.ensuite.internal.config.Mistake;
import dev.ensuite.internal.suite.Access;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Notices a suite's fields being reassigned while its tests run in parallel. */
final class FieldGuard {
  private final Scope scope;
  private final Object suite;

  // Guarded by this. A field leaves the map once it has been reported.
  private final Map<Field, @Nullable Object> before = new LinkedHashMap<>();

  FieldGuard(Scope scope, Object suite) {
    this.scope = scope;
    this.suite = suite;
    int exempt = Modifier.STATIC | Modifier.FINAL | Modifier.VOLATILE;
    for (Class<?> type = suite.getClass();
        type.getClassLoader() != null;
        type = type.getSuperclass()) {
      for (Field field : type.getDeclaredFields()) {
        if ((field.getModifiers() & exempt) == 0
            && !field.isSynthetic()
            && field.trySetAccessible()) {
          before.put(field, read(field));
        }
      }
    }
  }

  synchronized void check() {
    before.entrySet().removeIf(entry -> reportIfChanged(entry.getKey(), entry.getValue()));
  }

  private boolean reportIfChanged(Field field, @Nullable Object old) {
    Object now = read(field);
    if (field.getType().isPrimitive() ? Objects.equals(now, old) : now == old) {
      return false;
    }
    scope.fail(
        new Mistake(
            "The field "
                + field.getDeclaringClass().getSimpleName()
                + "."
                + field.getName()
                + " was reassigned while the suite's tests ran in parallel, and they all share one"
                + " instance. Keep per-test state in the context: return ctx.with(key, value) from"
                + " beforeTest. If the sharing is meant, make the field volatile."));
    return true;
  }

  private @Nullable Object read(Field field) {
    try {
      return field.get(suite);
    } catch (IllegalAccessException e) {
      throw Access.closed(field.getDeclaringClass());
    }
  }
}
