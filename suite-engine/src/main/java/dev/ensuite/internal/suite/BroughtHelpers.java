package dev.ensuite.internal.suite;

import dev.ensuite.BringsHelper;
import dev.ensuite.TestSuite;
import java.lang.annotation.Annotation;
import java.lang.reflect.Modifier;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the helpers that a suite's annotations bring. */
public final class BroughtHelpers {
  private static final ClassValue<List<BringsHelper>> BY_CLASS =
      new ClassValue<>() {
        @Override
        protected List<BringsHelper> computeValue(Class<?> type) {
          Set<BringsHelper> found = new LinkedHashSet<>();
          collect(type, new HashSet<>(), found);
          return List.copyOf(found);
        }
      };

  private BroughtHelpers() {}

  public static List<BringsHelper> of(Class<?> suite) {
    return BY_CLASS.get(suite);
  }

  private static void collect(@Nullable Class<?> type, Set<Class<?>> seen, Set<BringsHelper> to) {
    if (type == null
        || type.getClassLoader() == null
        || type == TestSuite.class
        || !seen.add(type)) {
      return;
    }
    collect(type.getSuperclass(), seen, to);
    for (Class<?> face : type.getInterfaces()) {
      collect(face, seen, to);
    }
    if (type.isMemberClass() && !Modifier.isStatic(type.getModifiers())) {
      collect(type.getEnclosingClass(), seen, to);
    }
    for (Annotation annotation : type.getDeclaredAnnotations()) {
      if (annotation instanceof BringsHelper brings) {
        to.add(brings);
      } else {
        collect(annotation.annotationType(), seen, to);
      }
    }
  }

  /** Whether one of the suite's helpers acts on annotations of this type. */
  static boolean accept(Class<?> suite, Class<?> annotation) {
    for (BringsHelper brings : of(suite)) {
      if (annotation.isAnnotationPresent(BringsHelper.class)
          || Stream.of(brings.accepts())
              .anyMatch(name -> annotation.getName().startsWith(name + "."))) {
        return true;
      }
    }
    return false;
  }
}
