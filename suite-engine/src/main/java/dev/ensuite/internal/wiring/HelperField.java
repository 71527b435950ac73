package dev.ensuite.internal.wiring;

import dev.ensuite.Helper;
import dev.ensuite.Shared;
import dev.ensuite.internal.config.Mistake;
import dev.ensuite.internal.failure.Failures;
import dev.ensuite.internal.suite.Access;
import dev.ensuite.internal.suite.Kotlin;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A field that may hold a helper.
 *
 * @param type its own, or that of the Kotlin property which is lazy by it
 */
record HelperField(
    Field field, Class<?> type, boolean helperTyped, boolean markedShared, boolean isStatic) {
  private static final String DELEGATE = "$delegate";
  private static final ClassValue<List<HelperField>> BY_CLASS =
      new ClassValue<>() {
        @Override
        protected List<HelperField> computeValue(Class<?> type) {
          return declaredAndInherited(type);
        }
      };

  /** In declaration order, superclasses first. */
  static List<HelperField> of(Class<?> type) {
    return BY_CLASS.get(type);
  }

  private static List<HelperField> declaredAndInherited(Class<?> type) {
    // A lambda's class is synthetic, but the fields that hold what it captures are not.
    if (type.getClassLoader() == null || type.isSynthetic()) {
      return List.of();
    }
    List<HelperField> fields = new ArrayList<>();
    if (type.getSuperclass() != null) {
      fields.addAll(of(type.getSuperclass()));
    }
    for (Field field : type.getDeclaredFields()) {
      Class<?> held = lazyHelperType(field).orElse(field.getType());
      boolean typed = Helper.class.isAssignableFrom(held);
      boolean shared = field.isAnnotationPresent(Shared.class);
      boolean possible =
          typed
              || shared
              || !Modifier.isFinal(field.getType().getModifiers())
              || Containers.mayHoldHelpers(field.getGenericType());
      if (!possible || field.isSynthetic() || field.isEnumConstant()) {
        continue;
      }
      if (field.trySetAccessible()) {
        fields.add(
            new HelperField(field, held, typed, shared, Modifier.isStatic(field.getModifiers())));
      } else if (typed || shared) {
        throw Access.closed(type);
      }
    }
    return List.copyOf(fields);
  }

  /**
   * Only the property's getter has its type, and that of a companion object is in its own class.
   */
  private static Optional<Class<?>> lazyHelperType(Field field) {
    if (!field.getType().getName().equals("kotlin.Lazy") || !field.getName().endsWith(DELEGATE)) {
      return Optional.empty();
    }
    String getter = "get" + field.getName().replace(DELEGATE, "");
    Class<?> owner = field.getDeclaringClass();
    return Stream.concat(Stream.of(owner), Stream.of(owner.getDeclaredClasses()))
        .flatMap(type -> Stream.of(type.getDeclaredMethods()))
        .filter(method -> Kotlin.nameOf(method).equalsIgnoreCase(getter))
        .<Class<?>>map(Method::getReturnType)
        .filter(Helper.class::isAssignableFrom)
        .findFirst();
  }

  String name() {
    return field.getName().replace(DELEGATE, "");
  }

  /** Returns the helpers in the array, collection or map that is the field's value. */
  List<Helper> elements(@Nullable Object value) {
    return Containers.helpersIn(field.getGenericType(), value);
  }

  /** The holder of a static field may be anything. */
  @Nullable Object get(Object holder) {
    Object value = stored(holder);
    try {
      return type == field.getType() || value == null
          ? value
          : field.getType().getMethod("getValue").invoke(value);
    } catch (ReflectiveOperationException e) {
      throw Failures.<RuntimeException>rethrow(Objects.requireNonNullElse(e.getCause(), e));
    }
  }

  @Nullable Object stored(Object holder) {
    try {
      return field.get(holder);
    } catch (IllegalAccessException e) {
      throw Access.closed(field.getDeclaringClass());
    }
  }

  void set(Object holder, Helper value) {
    if (Modifier.isFinal(field.getModifiers())) {
      throw new Mistake(
          "The helper field "
              + this
              + (Kotlin.wrote(field.getDeclaringClass())
                  ? " is a val and null. Make it a lateinit var"
                  : " is final and null. Remove 'final'")
              + ", or give it a value.");
    }
    replace(holder, value);
  }

  void replace(Object holder, Object value) {
    try {
      field.set(holder, value);
    } catch (IllegalAccessException e) {
      throw Access.closed(field.getDeclaringClass());
    }
  }

  @Override
  public String toString() {
    return typeName(field.getDeclaringClass()) + "." + name();
  }

  boolean isKotlins() {
    return Kotlin.wrote(field.getDeclaringClass());
  }

  static String typeName(Class<?> type) {
    if (type.isSynthetic()) {
      return "lambda";
    }
    return type.isAnonymousClass()
        ? type.getName().substring(type.getName().lastIndexOf('.') + 1)
        : type.getSimpleName();
  }
}
