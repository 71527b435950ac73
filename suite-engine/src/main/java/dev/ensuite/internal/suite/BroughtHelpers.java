package dev.ensuite.internal.suite;

import dev.ensuite.BringsHelper;
import dev.ensuite.TestSuite;
import java.lang.annotation.Annotation;
import java.lang.reflect.Modifier;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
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

  /** What a running class has without an annotation, once for each run that says so. */
  private static final ClassValue<List<Class<?>>> IMPLIED =
      new ClassValue<>() {
        @Override
        protected List<Class<?>> computeValue(Class<?> type) {
          return new CopyOnWriteArrayList<>();
        }
      };

  private BroughtHelpers() {}

  /** Treats a class as if it had the annotation, until the result is run. */
  public static Runnable imply(Class<?> suite, Class<? extends Annotation> annotation) {
    List<Class<?>> its = IMPLIED.get(suite);
    its.add(annotation);
    return () -> its.remove(annotation);
  }

  /** Whether the class did not ask for Ensuite. */
  public static boolean isImplied(Class<?> suite) {
    return !IMPLIED.get(suite).isEmpty();
  }

  /** Whether an annotation that brings a helper has {@code steps = true}. */
  public static boolean asksForSteps(Class<?> suite) {
    return asksForSteps(suite, new HashSet<>());
  }

  private static boolean asksForSteps(Class<?> annotated, Set<Class<?>> seen) {
    for (Annotation annotation : annotated.getAnnotations()) {
      Class<?> type = annotation.annotationType();
      if (type.isAnnotationPresent(BringsHelper.class)
          ? hasSteps(annotation)
          : seen.add(type) && asksForSteps(type, seen)) {
        return true;
      }
    }
    return false;
  }

  private static boolean hasSteps(Annotation annotation) {
    try {
      return annotation.annotationType().getMethod("steps").invoke(annotation).equals(true);
    } catch (ReflectiveOperationException noSuchOption) {
      return false;
    }
  }

  public static List<BringsHelper> of(Class<?> suite) {
    Set<BringsHelper> all = new LinkedHashSet<>(BY_CLASS.get(suite));
    IMPLIED.get(suite).forEach(annotation -> all.addAll(BY_CLASS.get(annotation)));
    return List.copyOf(all);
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
