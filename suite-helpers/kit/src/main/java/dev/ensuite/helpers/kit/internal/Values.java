package dev.ensuite.helpers.kit.internal;

import java.lang.reflect.Array;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Values as text for names and messages, the same in every run. */
public final class Values {
  private static final int MAX_SHOWN = 200;

  private Values() {}

  /** Returns the value for a message, with text in quotes. */
  public static String show(@Nullable Object value) {
    return value instanceof CharSequence ? '"' + name(value) + '"' : name(value);
  }

  /** Leaves out identity hashes, since a subtest is rerun by its name. */
  public static String name(@Nullable Object value) {
    String text = stable(value, 0);
    return text.codePointCount(0, text.length()) <= MAX_SHOWN
        ? text
        : text.substring(0, text.offsetByCodePoints(0, MAX_SHOWN)) + "...";
  }

  private static String stable(@Nullable Object value, int depth) {
    String text = String.valueOf(value);
    if (value == null || depth > 5) {
      return text;
    }
    Class<?> type = value.getClass();
    if (type.isArray()) {
      return IntStream.range(0, Math.min(MAX_SHOWN, Array.getLength(value)))
          .mapToObj(i -> stable(Array.get(value, i), depth + 1))
          .collect(Collectors.joining(", ", "[", "]"));
    }
    if (text.startsWith(type.getName() + "@")) {
      return type.isHidden() ? "lambda" : type.getSimpleName();
    }
    for (Object part : parts(value)) {
      String plain = String.valueOf(part);
      if (plain.contains("@")) {
        text = text.replace(plain, stable(part, depth + 1));
      }
    }
    return text;
  }

  private static List<?> parts(Object value) {
    if (value instanceof Collection<?> items) {
      return items.stream().limit(MAX_SHOWN).toList();
    }
    if (value instanceof Map<?, ?> map) {
      return map.entrySet().stream()
          .limit(MAX_SHOWN)
          .flatMap(entry -> Stream.of(entry.getKey(), entry.getValue()))
          .toList();
    }
    return new ArrayList<>(components(value).values());
  }

  /** Returns a record's components by name, and nothing for another value. */
  public static Map<String, Object> components(@Nullable Object value) {
    Map<String, Object> found = new LinkedHashMap<>();
    if (value instanceof Record) {
      for (RecordComponent component : value.getClass().getRecordComponents()) {
        Method accessor = component.getAccessor();
        try {
          if (accessor.trySetAccessible()) {
            found.put(component.getName(), accessor.invoke(value));
          }
        } catch (ReflectiveOperationException e) {
          throw new IllegalArgumentException("Cannot read " + accessor, e);
        }
      }
    }
    return found;
  }
}
