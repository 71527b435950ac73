package dev.ensuite.internal.suite;

import dev.ensuite.Test;
import dev.ensuite.TestSuite;
import java.lang.annotation.Annotation;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decides whether a class is a suite, and reads it. */
public final class SuiteReader {
  private final Class<?> type;
  private final List<Class<?>> hierarchy;
  private final List<String> mistakes = new ArrayList<>();

  private SuiteReader(Class<?> type) {
    this.type = type;
    this.hierarchy = hierarchy(type);
  }

  /** Returns null if the class is not meant as a suite. One that is, but is wrong, has mistakes. */
  public static @Nullable SuiteClass read(Class<?> type) {
    try {
      boolean concrete = !Modifier.isAbstract(type.getModifiers()) && !type.isAnonymousClass();
      if (concrete && declaresTests(type)) {
        return new SuiteReader(type).read();
      }
      return concrete && hasOtherLoadersTests(type)
          ? new SuiteClass(type, Options.NONE, List.of(), List.of(otherLoaderMistake(type)))
          : null;
    } catch (LinkageError e) {
      String why =
          "The class " + type.getName() + " cannot be read: " + e + ". Check the test class path.";
      return new SuiteClass(type, Options.NONE, List.of(), List.of(why));
    }
  }

  /** Such a class has annotations of our names that are not ours. */
  private static boolean hasOtherLoadersTests(Class<?> type) {
    if (type.getClassLoader() == Test.class.getClassLoader()) {
      return false;
    }
    for (Class<?> owner : hierarchy(type)) {
      Stream<Annotation> onClass =
          Stream.of(owner.getDeclaredAnnotations())
              .flatMap(
                  each ->
                      Stream.concat(
                          Stream.of(each),
                          Stream.of(each.annotationType().getDeclaredAnnotations())));
      if (Stream.concat(
              onClass,
              Stream.of(owner.getDeclaredMethods())
                  .flatMap(method -> Stream.of(method.getDeclaredAnnotations())))
          .map(annotation -> annotation.annotationType().getName())
          .anyMatch(Set.of(Test.class.getName(), TestSuite.class.getName())::contains)) {
        return true;
      }
    }
    return false;
  }

  private static String otherLoaderMistake(Class<?> type) {
    return type.getName()
        + " has Ensuite's tests, but another class loader has loaded it with a second copy of"
        + " Ensuite, as Quarkus does. Import Jupiter's Test instead, and add"
        + " @ExtendWith(EnsuiteExtension.class).";
  }

  private SuiteClass read() {
    TestSuite annotation = suiteAnnotation(hierarchy);
    Options options =
        annotation == null ? Options.NONE : Options.of(annotation, type.getSimpleName(), mistakes);
    if (isInner(type)) {
      mistakes.add(innerClassMistake(type));
    }
    for (Class<?> owner : hierarchy) {
      ForeignAnnotations.check(type, owner, mistakes);
      for (Field field : owner.getDeclaredFields()) {
        ForeignAnnotations.check(type, field, mistakes);
      }
      for (Class<?> nested : owner.getDeclaredClasses()) {
        if (isInner(nested)) {
          ForeignAnnotations.check(type, nested, mistakes);
          if (!owner.isAssignableFrom(nested) && declaresTests(nested)) {
            mistakes.add(innerClassMistake(nested));
          }
        }
      }
    }
    List<TestMethod> tests = new TestReader(type, hierarchy, mistakes).read();
    return new SuiteClass(type, options, tests, List.copyOf(mistakes));
  }

  /** Returns whether the class or a supertype has {@code @TestSuite} or a {@code @Test} method. */
  public static boolean declaresTests(Class<?> type) {
    List<Class<?>> hierarchy = hierarchy(type);
    if (suiteAnnotation(hierarchy) != null) {
      return true;
    }
    for (Class<?> owner : hierarchy) {
      for (Method method : owner.getDeclaredMethods()) {
        if (method.isAnnotationPresent(Test.class)) {
          return true;
        }
      }
    }
    return false;
  }

  private static @Nullable TestSuite suiteAnnotation(List<Class<?>> hierarchy) {
    for (Class<?> owner : hierarchy) {
      TestSuite direct = owner.getDeclaredAnnotation(TestSuite.class);
      if (direct != null) {
        return direct;
      }
      for (Annotation composed : owner.getDeclaredAnnotations()) {
        TestSuite meta = composed.annotationType().getDeclaredAnnotation(TestSuite.class);
        if (meta != null) {
          return meta;
        }
      }
    }
    return null;
  }

  /** The class, its superclasses and then its interfaces, without the JDK's. */
  private static List<Class<?>> hierarchy(Class<?> type) {
    List<Class<?>> all = new ArrayList<>();
    for (Class<?> c = type; c != null && c.getClassLoader() != null; c = c.getSuperclass()) {
      all.add(c);
    }
    for (int i = 0; i < all.size(); i++) {
      for (Class<?> face : all.get(i).getInterfaces()) {
        if (face.getClassLoader() != null && !all.contains(face)) {
          all.add(face);
        }
      }
    }
    return all;
  }

  private static boolean isInner(Class<?> type) {
    return type.getEnclosingClass() != null && !Modifier.isStatic(type.getModifiers());
  }

  private static String innerClassMistake(Class<?> inner) {
    return inner.getName()
        + " has tests but is an inner class. "
        + (Kotlin.wrote(inner) ? "Remove 'inner'" : "Make it a top-level or static nested class")
        + ", or use a TestGroup.";
  }
}
