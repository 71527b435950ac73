package dev.ensuite.internal.watch;

import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Collections;
import java.util.ConcurrentModificationException;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the project's own objects hold at one moment. It follows their fields and the JDK's
 * collections, and knows any other object only by its identity.
 */
final class Memory {
  private static final int MAX_DEPTH = 8;

  private record Slot(Field field, int owner) {}

  private final Build build;
  private final Map<Slot, Integer> contents = new HashMap<>();
  private final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Deque<Object> open = new ArrayDeque<>();

  /** The names of the fields that count. Null stands for all. */
  private final @Nullable Set<String> changeable;

  private Memory(Build build, @Nullable Set<String> changeable) {
    this.build = build;
    this.changeable = changeable;
  }

  /** Reads every field that can be reached from these objects. */
  static Memory ofObjects(Build build, Collection<?> objects) {
    Memory memory = new Memory(build, null);
    objects.forEach(object -> memory.hash(object, 0));
    return memory.follow();
  }

  /**
   * Reads the static fields that may differ from what their initializers left: those that some
   * other code changes, unless they are empty.
   */
  static Memory ofStatics(Build build, Collection<Class<?>> classes) {
    Set<String> changeable = new HashSet<>();
    for (Compiled type : build.classes.values()) {
      type.changed.forEach(
          use -> {
            for (Compiled at = build.classes.get(Compiled.dotted(use.owner()));
                at != null;
                at = build.classes.get(Compiled.dotted(at.file.supertypes.get(0)))) {
              changeable.add(at.name + "." + use.name());
            }
          });
    }
    Memory memory = new Memory(build, changeable);
    Statics.of(classes).forEach(field -> memory.read(field, null));
    return memory.follow();
  }

  private Memory follow() {
    while (!open.isEmpty()) {
      Object owner = open.poll();
      Stream.<Class<?>>iterate(owner.getClass(), type -> type != null, Class::getSuperclass)
          .filter(type -> build.classes.containsKey(type.getName()))
          .flatMap(Statics::declaredBy)
          .filter(field -> !Modifier.isStatic(field.getModifiers()))
          .forEach(field -> read(field, owner));
    }
    seen.clear();
    return this;
  }

  private void read(Field field, @Nullable Object owner) {
    Object value = Statics.read(field, owner);
    int hash = hash(value, 0);
    boolean counts =
        changeable == null
            || (!isEmpty(value) && (changeable.contains(name(field)) || isAtomic(value)));
    if (counts) {
      contents.put(new Slot(field, System.identityHashCode(owner)), hash);
    }
  }

  private static String name(Field field) {
    return field.getDeclaringClass().getName() + "." + field.getName();
  }

  private static boolean isAtomic(@Nullable Object value) {
    return value != null && value.getClass().getName().startsWith("java.util.concurrent.atomic.");
  }

  private static boolean isEmpty(@Nullable Object value) {
    if (value instanceof Number number) {
      return number.doubleValue() == 0;
    } else if (value instanceof Boolean || value instanceof AtomicBoolean) {
      return value.toString().equals("false");
    }
    return value == null
        || (value instanceof StringBuilder text && text.isEmpty())
        || partsOf(value).filter(parts -> parts.allMatch(part -> part == null)).isPresent();
  }

  private int hash(@Nullable Object value, int depth) {
    if (value == null || depth > MAX_DEPTH) {
      return 0;
    } else if (value.getClass().getClassLoader() == null
        && (value instanceof Number
            || value instanceof CharSequence
            || value instanceof Character
            || value instanceof Boolean
            || value instanceof AtomicBoolean)) {
      return value.toString().hashCode();
    }
    try {
      Optional<Stream<?>> parts = partsOf(value);
      if (parts.isPresent()) {
        return parts.get().mapToInt(part -> hash(part, depth + 1)).reduce(1, (a, b) -> 31 * a + b);
      }
    } catch (ConcurrentModificationException changing) {
      return (int) System.nanoTime();
    }
    if (seen.add(value)) {
      open.add(value);
    }
    return System.identityHashCode(value);
  }

  private static Optional<Stream<?>> partsOf(Object value) {
    if (value.getClass().isArray()) {
      return Optional.of(
          IntStream.range(0, Array.getLength(value)).mapToObj(at -> Array.get(value, at)));
    } else if (value.getClass().getClassLoader() != null) {
      return Optional.empty();
    } else if (value instanceof Collection<?> items) {
      return Optional.of(items.stream());
    } else if (value instanceof Map<?, ?> map) {
      return Optional.of(
          map.entrySet().stream().flatMap(it -> Stream.of(it.getKey(), it.getValue())));
    }
    return value instanceof AtomicReference<?> held
        ? Optional.of(Stream.ofNullable(held.get()))
        : Optional.empty();
  }

  /** Returns the name of a field that holds something else than it did. */
  Optional<String> changeSince(Memory earlier) {
    return Stream.of(contents, earlier.contents)
        .flatMap(either -> either.keySet().stream())
        .filter(slot -> !Objects.equals(contents.get(slot), earlier.contents.get(slot)))
        .map(slot -> name(slot.field))
        .sorted()
        .findFirst();
  }

  static Memory empty(Build build) {
    return ofObjects(build, List.of());
  }
}
