package dev.ensuite.internal.watch;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads fields, and runs no static initializer to do so. */
final class Statics {
  private Statics() {}

  /** Returns the static fields of those classes that have been initialized. */
  static List<Field> of(Collection<Class<?>> classes) {
    try {
      // No public API tells. The worker's JVM is started with this package exported.
      Class<?> type = Class.forName("jdk.internal.misc.Unsafe");
      Object unsafe = type.getMethod("getUnsafe").invoke(null);
      Method isFresh = type.getMethod("shouldBeInitialized", Class.class);
      Stream.Builder<Field> fields = Stream.builder();
      for (Class<?> each : List.copyOf(classes)) {
        if (isFresh.invoke(unsafe, each).equals(false)) {
          declaredBy(each).filter(field -> Modifier.isStatic(field.getModifiers())).forEach(fields);
        }
      }
      return fields.build().toList();
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("Watch mode does not know this version of Java.", e);
    }
  }

  /** Leaves out what compilers and agents add. */
  static Stream<Field> declaredBy(Class<?> type) {
    try {
      return Stream.of(type.getDeclaredFields())
          .filter(field -> !field.isSynthetic() && !field.getName().contains("$"));
    } catch (LinkageError typeOfFieldIsMissing) {
      return Stream.empty();
    }
  }

  static @Nullable Object read(Field field, @Nullable Object owner) {
    try {
      field.setAccessible(true);
      return field.get(owner);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }
}
