package dev.ensuite.helpers.sandbox;

import static java.util.Objects.requireNonNullElse;

import java.lang.reflect.Field;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reaches into libraries whose types differ between the versions that users have. A member that is
 * not there is an {@link IllegalStateException} that names it, and is never passed over.
 */
public final class Reflect {
  private static final ClassValue<Set<String>> NAMES =
      new ClassValue<>() {
        @Override
        protected Set<String> computeValue(Class<?> type) {
          Set<String> names = new HashSet<>();
          names.add(type.getName());
          names.add(type.getSimpleName());
          Stream.concat(Stream.ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()))
              .forEach(above -> names.addAll(get(above)));
          return Set.copyOf(names);
        }
      };

  private Reflect() {}

  /** Returns whether the class is on the class path. */
  public static boolean has(String className) {
    try {
      Class.forName(className, false, Reflect.class.getClassLoader());
      return true;
    } catch (ClassNotFoundException | LinkageError absent) {
      return false;
    }
  }

  /** Returns whether the class or a supertype has this simple or qualified name. */
  public static boolean isA(@Nullable Class<?> type, String name) {
    return type != null && NAMES.get(type).contains(name);
  }

  /**
   * Calls the public method with this name that takes the arguments. With a {@link Class} as the
   * target it is a static one. Returns its result, or the target in place of null.
   */
  public static Object call(Object target, String name, @Nullable Object... arguments) {
    Class<?> type = target instanceof Class<?> own ? own : target.getClass();
    Method method = method(type, name, arguments).orElseThrow(() -> missing(type, name));
    try {
      return requireNonNullElse(forward(target, method, arguments), target);
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable e) {
      throw new IllegalStateException(type.getSimpleName() + "." + name + " failed: " + e, e);
    }
  }

  static Optional<Method> method(Class<?> type, String name, @Nullable Object... arguments) {
    return Stream.of(type.getMethods())
        .filter(
            method ->
                method.getName().equals(name)
                    && method.getParameterCount() == arguments.length
                    && IntStream.range(0, arguments.length)
                        .allMatch(i -> fits(method.getParameterTypes()[i], arguments[i])))
        .findFirst();
  }

  private static boolean fits(Class<?> type, @Nullable Object value) {
    return value == null
        ? !type.isPrimitive()
        : java.lang.invoke.MethodType.methodType(type).wrap().returnType().isInstance(value);
  }

  private static IllegalStateException missing(Class<?> type, String member) {
    return new IllegalStateException(
        "The sandbox does not know this version of "
            + type.getName()
            + ": it has no member "
            + member
            + " that can be reached.");
  }

  /** Returns the instance fields that can be read and written. */
  public static List<Field> fields(Class<?> type) {
    List<Field> fields = new ArrayList<>();
    for (Class<?> at = type; at != null; at = at.getSuperclass()) {
      for (Field field : at.getDeclaredFields()) {
        if (!Modifier.isStatic(field.getModifiers()) && field.trySetAccessible()) {
          fields.add(field);
        }
      }
    }
    return fields;
  }

  private static Field field(Object target, String name) {
    return fields(target.getClass()).stream()
        .filter(field -> field.getName().equals(name))
        .findFirst()
        .orElseThrow(() -> missing(target.getClass(), name));
  }

  /** Returns the value of an instance field. */
  public static @Nullable Object get(Object target, String name) {
    return read(field(target, name), target);
  }

  /** Sets an instance field, even a final one. */
  public static void set(Object target, String name, @Nullable Object value) {
    write(field(target, name), target, value);
  }

  static @Nullable Object read(Field field, @Nullable Object target) {
    try {
      field.trySetAccessible();
      return field.get(target);
    } catch (IllegalAccessException e) {
      throw missing(field.getDeclaringClass(), field.getName());
    }
  }

  static void write(Field field, Object target, @Nullable Object value) {
    try {
      field.set(target, value);
    } catch (IllegalAccessException e) {
      throw missing(field.getDeclaringClass(), field.getName());
    }
  }

  /** Calls a method on another object, and throws what that throws. */
  public static @Nullable Object forward(
      Object target, Method method, @Nullable Object @Nullable [] arguments) throws Throwable {
    try {
      method.trySetAccessible();
      return method.invoke(target, arguments);
    } catch (InvocationTargetException e) {
      throw requireNonNullElse(e.getCause(), e);
    }
  }

  /** Returns an object of the interface that is equal to itself alone. */
  public static <T> T proxy(Class<T> face, InvocationHandler handler) {
    InvocationHandler withIdentity =
        (self, method, arguments) ->
            switch (method.getName()) {
              case "equals" -> self == arguments[0];
              case "hashCode" -> System.identityHashCode(self);
              default -> handler.invoke(self, method, arguments);
            };
    return face.cast(
        Proxy.newProxyInstance(face.getClassLoader(), new Class<?>[] {face}, withIdentity));
  }
}
