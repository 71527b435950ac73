package dev.ensuite.helpers.sandbox;

import java.lang.reflect.Proxy;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Looks through what a client is made of, for its address. */
final class ObjectGraph {
  private static final int MAX_DEPTH = 8;
  private static final int MAX_OBJECTS = 20_000;

  // Each of these leads to everything else.
  private static final Pattern HUBS =
      Pattern.compile(
          ".*(ApplicationContext|BeanFactory|Environment|ClassLoader|Logger\\w*|Thread)");

  private ObjectGraph() {}

  /** Returns the root and what it leads to, through containers and the classes with a prefix. */
  static List<Object> of(Object root, List<String> prefixes) {
    Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    List<Object> found = new ArrayList<>(List.of(root));
    for (int depth = 0, from = 0; depth < MAX_DEPTH && found.size() < MAX_OBJECTS; depth++) {
      for (int end = found.size(); from < end; from++) {
        for (Object part : partsOf(found.get(from), prefixes)) {
          if (part != null && part != root && seen.add(part)) {
            found.add(part);
          }
        }
      }
    }
    return found;
  }

  private static Collection<?> partsOf(Object whole, List<String> prefixes) {
    Class<?> type = whole.getClass();
    if (type.getClassLoader() == null) {
      try {
        return contentOf(whole);
      } catch (RuntimeException changing) {
        return List.of(); // a client's configuration does not change
      }
    }
    boolean searched = false;
    for (Class<?> at = type; at != null; at = at.getSuperclass()) {
      searched |= prefixes.stream().anyMatch(at.getName()::startsWith);
    }
    List<@Nullable Object> parts = new ArrayList<>();
    if (whole instanceof Object[] array) {
      parts.addAll(Arrays.asList(array));
    } else if (searched && !HUBS.matcher(type.getName()).matches()) {
      Reflect.fields(type).forEach(field -> parts.add(Reflect.read(field, whole)));
    }
    return parts;
  }

  private static Collection<?> contentOf(Object jdks) {
    if (jdks instanceof Map<?, ?> map) {
      return new ArrayList<>(map.values());
    }
    if (jdks instanceof Collection<?> all) {
      return new ArrayList<>(all);
    }
    if (jdks instanceof AtomicReference<?> reference) {
      return Stream.ofNullable(reference.get()).toList();
    }
    return jdks instanceof Object[] array ? Arrays.asList(array) : List.of();
  }

  /** Whether its holder can ask it for values that are not among its parts. */
  static boolean mayGiveAnything(Object part) {
    return Proxy.isProxyClass(part.getClass())
        || part.getClass().getName().matches(".*(ApplicationContext|Environment|Provider)");
  }

  /** A sorted map would throw if it were asked for a key of another type. */
  static List<?> keys(Map<?, ?> map) {
    return map.getClass().getClassLoader() == null ? new ArrayList<>(map.keySet()) : List.of();
  }

  static boolean hasPort(List<Object> parts, int port) {
    Pattern inText = Pattern.compile("(^|:)" + port + "\\b");
    return parts.stream()
        .anyMatch(
            part ->
                (part instanceof Integer
                        || part instanceof String
                        || part instanceof URI
                        || part instanceof InetSocketAddress)
                    && inText.matcher(part.toString()).find());
  }
}
