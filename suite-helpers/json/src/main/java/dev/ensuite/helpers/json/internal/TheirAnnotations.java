package dev.ensuite.helpers.json.internal;

import com.fasterxml.jackson.databind.introspect.Annotated;
import com.fasterxml.jackson.databind.introspect.AnnotatedClass;
import com.fasterxml.jackson.databind.introspect.AnnotatedMember;
import java.lang.annotation.Annotation;
import java.lang.reflect.Array;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Shows the annotations of the user's Jackson, 2 or 3, to our copy as its own. */
final class TheirAnnotations {
  private TheirAnnotations() {}

  /**
   * Finds the annotation, or its namesake.
   *
   * @throws Foreign if the class, or one that the annotation names, is built on their Jackson
   */
  static <A extends Annotation> @Nullable A find(Annotated element, Class<A> ours) {
    if (element instanceof AnnotatedClass) {
      refuseIfBuiltOnTheirs(element.getRawType());
    }
    A found = element.getAnnotation(ours);
    if (found != null || !ours.getName().startsWith(Names.OURS)) {
      return found;
    }
    Class<?> owner =
        element instanceof AnnotatedMember member
            ? member.getDeclaringClass()
            : element.getRawType();
    for (Class<? extends Annotation> namesake : Namesakes.of(owner, ours)) {
      Annotation theirs = element.getAnnotation(namesake);
      if (theirs != null) {
        return ours.cast(translate(theirs, ours));
      }
    }
    return null;
  }

  static boolean hasOneOf(Annotated element, Class<? extends Annotation>[] ours) {
    return Arrays.stream(ours).anyMatch(one -> find(element, one) != null);
  }

  static boolean isBundle(Annotation annotation) {
    return Arrays.stream(annotation.annotationType().getAnnotations())
        .anyMatch(meta -> meta.annotationType().getName().endsWith(".JacksonAnnotationsInside"));
  }

  private static void refuseIfBuiltOnTheirs(@Nullable Class<?> type) {
    if (type != null) {
      if (Names.withinTheirs(type) != null) {
        throw new Foreign(type);
      }
      refuseIfBuiltOnTheirs(type.getSuperclass());
      Arrays.stream(type.getInterfaces()).forEach(TheirAnnotations::refuseIfBuiltOnTheirs);
    }
  }

  private static Object translate(Annotation theirs, Class<?> ours) {
    Map<String, Object> values = new HashMap<>();
    try {
      for (Method attribute : theirs.annotationType().getDeclaredMethods()) {
        Object value = attribute.invoke(theirs);
        if (!Objects.deepEquals(value, attribute.getDefaultValue())) {
          values.put(
              attribute.getName(),
              convert(value, ours.getMethod(attribute.getName()).getReturnType()));
        }
      }
    } catch (ReflectiveOperationException newerThanOurs) {
      throw new Foreign(theirs.annotationType());
    }
    return Proxy.newProxyInstance(
        ours.getClassLoader(),
        new Class<?>[] {ours},
        (proxy, method, arguments) ->
            switch (method.getName()) {
              case "annotationType" -> ours;
              case "toString" -> theirs.toString();
              case "hashCode" -> System.identityHashCode(proxy);
              case "equals" -> proxy == arguments[0];
              default -> values.getOrDefault(method.getName(), method.getDefaultValue());
            });
  }

  private static Object convert(Object value, Class<?> wanted) throws ReflectiveOperationException {
    if (value instanceof Object[] many) {
      Object converted = Array.newInstance(wanted.getComponentType(), many.length);
      for (int i = 0; i < many.length; i++) {
        Array.set(converted, i, convert(many[i], wanted.getComponentType()));
      }
      return converted;
    }
    if (value instanceof Annotation inner) {
      return translate(inner, wanted);
    }
    if (value instanceof Enum<?> constant) {
      return wanted.getField(constant.name()).get(null);
    }
    if (value instanceof Class<?> type) {
      String name = Names.withinTheirs(type);
      Class<?> ours =
          name == null ? null : Names.load(Names.OURS + name, Names.class.getClassLoader());
      if (ours != null) {
        return ours;
      }
      refuseIfBuiltOnTheirs(type);
    }
    return value;
  }

  /** Their annotations of each of our names, as a user's class sees them. */
  private static final class Namesakes
      extends ClassValue<Map<Class<?>, List<Class<? extends Annotation>>>> {
    private static final Namesakes BY_OWNER = new Namesakes();

    static List<Class<? extends Annotation>> of(Class<?> owner, Class<?> ours) {
      return BY_OWNER.get(owner).computeIfAbsent(ours, unused -> load(owner, ours));
    }

    private static List<Class<? extends Annotation>> load(Class<?> owner, Class<?> ours) {
      List<Class<? extends Annotation>> found = new ArrayList<>();
      for (String root : List.of(Names.SECOND, Names.THIRD)) {
        Class<?> theirs =
            Names.load(
                root + ours.getName().substring(Names.OURS.length()), owner.getClassLoader());
        if (theirs != null) {
          found.add(theirs.asSubclass(Annotation.class));
        }
      }
      return found;
    }

    @Override
    protected Map<Class<?>, List<Class<? extends Annotation>>> computeValue(Class<?> owner) {
      return new ConcurrentHashMap<>();
    }
  }
}
