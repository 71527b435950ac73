package dev.ensuite.internal.wiring;

import dev.ensuite.Helper;
import dev.ensuite.Shared;
import dev.ensuite.internal.config.Mistake;
import dev.ensuite.internal.suite.Access;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A field that may hold a helper. */
record HelperField(Field field, boolean helperTyped, boolean markedShared, boolean isStatic) {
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
      boolean typed = Helper.class.isAssignableFrom(field.getType());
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
        fields.add(new HelperField(field, typed, shared, Modifier.isStatic(field.getModifiers())));
      } else if (typed || shared) {
        throw Access.closed(type);
      }
    }
    return List.copyOf(fields);
  }

  String name() {
    return field.getName();
  }

  Class<?> type() {
    return field.getType();
  }

  /** Returns the helpers in the array, collection or map that is the field's value. */
  List<Helper> elements(@Nullable Object value) {
    return Containers.helpersIn(field.getGenericType(), value);
  }

  /** The holder of a static field may be anything. */
  @Nullable Object get(Object holder) {
    try {
      return field.get(holder);
    } catch (IllegalAccessException e) {
      throw Access.closed(field.getDeclaringClass());
    }
  }

  void set(Object holder, Helper value) {
    if (Modifier.isFinal(field.getModifiers())) {
      throw new Mistake(
          "The helper field " + this + " is final and null. Remove 'final', or give it a value.");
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
    return typeName(field.getDeclaringClass()) + "." + field.getName();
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
