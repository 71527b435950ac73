package dev.ensuite.helpers.spring.internal;

import static java.util.Objects.requireNonNullElse;

import java.lang.reflect.Field;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.aopalliance.intercept.MethodInterceptor;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Reaches into libraries whose types differ between the versions that users have. */
public final class Reflect {
  private Reflect() {}

  public static boolean has(String className) {
    return ClassUtils.isPresent(className, Reflect.class.getClassLoader());
  }

  /** Whether the class or a supertype has this simple or qualified name. */
  public static boolean isA(@Nullable Class<?> type, String name) {
    return type != null
        && (type.getName().equals(name)
            || type.getSimpleName().equals(name)
            || isA(type.getSuperclass(), name)
            || Stream.of(type.getInterfaces()).anyMatch(face -> isA(face, name)));
  }

  /** Calls the method with this name that takes the arguments. */
  public static Object call(Object target, String name, Object... arguments) {
    for (Method method : target.getClass().getMethods()) {
      Class<?>[] types = method.getParameterTypes();
      if (method.getName().equals(name)
          && types.length == arguments.length
          && IntStream.range(0, types.length)
              .allMatch(i -> ClassUtils.isAssignableValue(types[i], arguments[i]))) {
        method.trySetAccessible();
        return requireNonNullElse(ReflectionUtils.invokeMethod(method, target, arguments), target);
      }
    }
    throw new IllegalStateException(
        "The sandbox does not know this version of "
            + target.getClass().getName()
            + ": it has no method "
            + name
            + ".");
  }

  /** Returns the instance fields that can be read and written. */
  public static List<Field> fields(Class<?> type) {
    List<Field> fields = new ArrayList<>();
    ReflectionUtils.doWithFields(
        type,
        fields::add,
        field -> !Modifier.isStatic(field.getModifiers()) && field.trySetAccessible());
    return fields;
  }

  /** Returns null if there is no such field. */
  public static @Nullable Object get(Object target, String name) {
    Field field = ReflectionUtils.findField(target.getClass(), name);
    return field != null && field.trySetAccessible()
        ? ReflectionUtils.getField(field, target)
        : null;
  }

  /** Does nothing if there is no such field. */
  public static void set(Object target, String name, @Nullable Object value) {
    Field field = ReflectionUtils.findField(target.getClass(), name);
    if (field != null && field.trySetAccessible()) {
      ReflectionUtils.setField(field, target, value);
    }
  }

  /** Calls a method on another object, and throws what that throws. */
  public static @Nullable Object forward(
      Object target, Method method, Object @Nullable [] arguments) throws Throwable {
    try {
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

  /** Returns a stand-in of the bean's own class if that can be extended, else of its interfaces. */
  public static Object intercept(Object bean, MethodInterceptor interceptor, Class<?>... marks) {
    Class<?> type = bean.getClass();
    ProxyFactory factory = new ProxyFactory(bean);
    factory.setOpaque(true);
    factory.setProxyTargetClass(
        !Modifier.isFinal(type.getModifiers())
            && (Modifier.isPublic(type.getModifiers()) || !type.getModule().isNamed()));
    Stream.of(marks).forEach(factory::addInterface);
    factory.addAdvice(interceptor);
    Object standIn = factory.getProxy(Reflect.class.getClassLoader());
    if (type.isInstance(standIn)) {
      // A final method cannot be intercepted, and runs on the stand-in's own fields.
      for (Field field : fields(type)) {
        if (!field.getName().startsWith("CGLIB$")) {
          ReflectionUtils.setField(field, standIn, ReflectionUtils.getField(field, bean));
        }
      }
    }
    return standIn;
  }
}
