package dev.ensuite.helpers.sandbox;

import static java.util.Objects.requireNonNull;

import dev.ensuite.Helper;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.time.temporal.Temporal;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Tells whether a class's set-up may have kept a part of an instance in a static field. */
final class Statics {
  private final Class<?> type;
  private @Nullable Map<Field, @Nullable Object> before;

  Statics(Class<?> type) {
    this.type = type;
  }

  /** Call it before the class is first handed the application. Later calls do nothing. */
  void note() {
    before = before == null ? read() : before;
  }

  private Map<Field, @Nullable Object> read() {
    Map<Field, @Nullable Object> values = new HashMap<>();
    for (Class<?> at = type; at != null && at != Object.class; at = at.getSuperclass()) {
      for (Field field : at.getDeclaredFields()) {
        if (Modifier.isStatic(field.getModifiers()) && !field.isSynthetic()) {
          values.put(field, Reflect.read(field, null));
        }
      }
    }
    return values;
  }

  boolean mayHold() {
    Map<Field, @Nullable Object> earlier = requireNonNull(before);
    return read().entrySet().stream()
        .anyMatch(
            now ->
                !Objects.equals(now.getValue(), earlier.get(now.getKey()))
                    && !isData(now.getValue()));
  }

  /** An id means the same on every instance. A port and a URL do not. */
  private static boolean isData(@Nullable Object value) {
    if (value instanceof Integer number) {
      return number < 1024 || number > 65_535;
    }
    if (value instanceof String text) {
      return !text.matches("(?s).*(localhost|127\\.0\\.0\\.1).*|\\d{4,5}");
    }
    return value == null
        || value instanceof Number
        || value instanceof Boolean
        || value instanceof Enum
        || value instanceof UUID
        || value instanceof Temporal
        || value instanceof Helper;
  }
}
