package dev.ensuite.internal.suite;

import dev.ensuite.Context;
import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Finds the tests among a suite's own and inherited methods. */
final class TestReader {
  private final Class<?> suite;
  private final List<Class<?>> hierarchy;
  private final List<String> suiteMistakes;

  TestReader(Class<?> suite, List<Class<?>> hierarchy, List<String> suiteMistakes) {
    this.suite = suite;
    this.hierarchy = hierarchy;
    this.suiteMistakes = suiteMistakes;
  }

  List<TestMethod> read() {
    // By signature, nearest declaration first. The space sorts a name before longer ones.
    Map<String, List<Method>> declarations = new TreeMap<>();
    for (Class<?> owner : hierarchy) {
      for (Method method : owner.getDeclaredMethods()) {
        if (!method.isSynthetic()) {
          List<Method> first = new ArrayList<>(1);
          List<Method> known =
              declarations.putIfAbsent(method.getName() + " " + parameters(method), first);
          (known == null ? first : known).add(method);
        }
      }
    }
    List<TestMethod> tests = new ArrayList<>();
    String previous = "";
    int overload = 0;
    for (List<Method> same : declarations.values()) {
      Method method = same.get(0);
      Test annotation = nearestAnnotation(same);
      if (annotation == null && !isNamedLikeTest(method)) {
        checkForeign(same, suiteMistakes);
        continue;
      }
      overload = Kotlin.nameOf(method).equals(previous) ? overload + 1 : 0;
      previous = Kotlin.nameOf(method);
      tests.add(
          test(overload == 0 ? previous : Siblings.numbered(previous, overload), same, annotation));
    }
    return tests;
  }

  private TestMethod test(String name, List<Method> declarations, @Nullable Test annotation) {
    Method method = declarations.get(0);
    String place = suite.getSimpleName() + "." + Kotlin.nameOf(method);
    boolean kotlin = Kotlin.wrote(method.getDeclaringClass());
    List<String> mistakes = new ArrayList<>(0);
    Options options = annotation == null ? Options.NONE : Options.of(annotation, place, mistakes);
    String orElse = annotation == null ? ", or rename it if it is not a test." : ".";
    if (Modifier.isPrivate(method.getModifiers())) {
      mistakes.add("The test " + place + " is private. Remove 'private'.");
    }
    if (Modifier.isStatic(method.getModifiers())) {
      mistakes.add(
          "The test "
              + place
              + (kotlin
                  ? " is not a member of the class. Move it there"
                  : " is static. Remove 'static'")
              + orElse);
    }
    if (method.getReturnType() != void.class && !kotlin) {
      mistakes.add(
          "The test "
              + place
              + " returns "
              + method.getReturnType().getSimpleName()
              + ", which nothing would check. Make it void.");
    }
    List<Class<?>> types =
        Arrays.asList(method.getParameterTypes())
            .subList(0, method.getParameterCount() - (Kotlin.suspends(method) ? 1 : 0));
    int contexts = Collections.frequency(types, Context.class);
    int scopes =
        Collections.frequency(types, TestScope.class)
            + Collections.frequency(types, TestGroup.class);
    if (contexts > 1 || scopes > 1 || contexts + scopes < types.size()) {
      mistakes.add(
          "The test "
              + place
              + " takes ("
              + parameters(method).replace(", kotlin.coroutines.Continuation", "")
              + "). Give it at most one dev.ensuite.Context and at most one TestScope or TestGroup"
              + orElse);
    }
    for (int i = 1; i < declarations.size(); i++) {
      Method older = declarations.get(i);
      if (isHidden(older, method)
          && (older.isAnnotationPresent(Test.class) || isNamedLikeTest(older))) {
        mistakes.add(
            place
                + " hides the test "
                + place(older)
                + " without overriding it. Rename one of them.");
      }
    }
    checkForeign(declarations, mistakes);
    boolean isGroup = mistakes.isEmpty() && types.contains(TestGroup.class);
    return new TestMethod(
        name, method, parameters(method), isGroup, options, List.copyOf(mistakes));
  }

  private void checkForeign(List<Method> declarations, List<String> mistakes) {
    for (Method method : declarations) {
      ForeignAnnotations.check(suite, method, mistakes);
    }
  }

  private static boolean isHidden(Method older, Method newer) {
    int modifiers = older.getModifiers();
    boolean samePackage =
        older
            .getDeclaringClass()
            .getPackageName()
            .equals(newer.getDeclaringClass().getPackageName());
    return Modifier.isPrivate(modifiers)
        || Modifier.isStatic(modifiers)
        || !(samePackage || Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers));
  }

  private static @Nullable Test nearestAnnotation(List<Method> declarations) {
    for (Method method : declarations) {
      Test annotation = method.getAnnotation(Test.class);
      if (annotation != null) {
        return annotation;
      }
    }
    return null;
  }

  private static boolean isNamedLikeTest(Method method) {
    return method.getName().startsWith("test")
        && !Modifier.isPrivate(method.getModifiers())
        && (method.getReturnType() == void.class || Kotlin.isTest(method));
  }

  private static String place(Method method) {
    return method.getDeclaringClass().getSimpleName() + "." + method.getName();
  }

  private static String parameters(Method method) {
    if (method.getParameterCount() == 0) {
      return "";
    }
    StringJoiner names = new StringJoiner(", ");
    for (Class<?> type : method.getParameterTypes()) {
      names.add(type.getName());
    }
    return names.toString();
  }
}
