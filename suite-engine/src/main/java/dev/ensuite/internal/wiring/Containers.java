package dev.ensuite.internal.wiring;

import dev.ensuite.Helper;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.WildcardType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.ConcurrentModificationException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Finds the helpers in a field that holds an array, a collection or a map. */
final class Containers {
  private static final int MAX_DEPTH = 4;

  private Containers() {}

  /** In the container's own order. */
  static List<Helper> helpersIn(Type declared, @Nullable Object value) {
    if (value == null || !mayHoldHelpers(declared)) {
      return List.of();
    }
    List<Helper> helpers = new ArrayList<>();
    try {
      collect(value, namesHelpers(declared), 0, helpers);
    } catch (ConcurrentModificationException inUse) {
      return List.of(); // it is some thread's data
    }
    return helpers;
  }

  /** Another library's collection may be lazy or endless, so it is read only if it is meant. */
  private static void collect(@Nullable Object value, boolean meant, int depth, List<Helper> to) {
    if (value instanceof Helper helper) {
      to.add(helper);
    } else if (value instanceof Object[] array && depth < MAX_DEPTH) {
      Arrays.stream(array).forEach(element -> collect(element, meant, depth + 1, to));
    } else if (value != null
        && depth < MAX_DEPTH
        && (meant || value.getClass().getClassLoader() == null)) {
      elements(value).forEach(element -> collect(element, meant, depth + 1, to));
    }
  }

  private static Collection<?> elements(Object value) {
    if (value instanceof Map<?, ?> map) {
      return map.values();
    }
    if (value instanceof Optional<?> optional) {
      return optional.stream().toList();
    }
    return value instanceof Collection<?> collection ? collection : List.of();
  }

  /** Spares a walk through a million strings. */
  static boolean mayHoldHelpers(Type declared) {
    if (declared instanceof ParameterizedType generic) {
      Type[] arguments = generic.getActualTypeArguments();
      return namesHelpers(generic) || mayHoldHelpers(arguments[arguments.length - 1]);
    }
    if (declared instanceof Class<?> type) {
      return type.isArray()
          ? mayHoldHelpers(type.getComponentType())
          : Helper.class.isAssignableFrom(type) || !Modifier.isFinal(type.getModifiers());
    }
    return true;
  }

  static boolean namesHelpers(Type declared) {
    if (declared instanceof ParameterizedType generic) {
      return namesHelpers(generic.getRawType())
          || Arrays.stream(generic.getActualTypeArguments()).anyMatch(Containers::namesHelpers);
    }
    if (declared instanceof WildcardType wildcard) {
      return namesHelpers(wildcard.getUpperBounds()[0]);
    }
    return declared instanceof Class<?> type && Helper.class.isAssignableFrom(type);
  }
}
