package dev.ensuite.internal.platform;

import dev.ensuite.Test;
import dev.ensuite.TestSuite;
import dev.ensuite.internal.suite.SuiteReader;
import io.github.classgraph.ClassGraph;
import io.github.classgraph.ClassInfo;
import io.github.classgraph.ScanResult;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.platform.commons.support.ReflectionSupport;

/** Reads class files to name the suites among them. Nothing else refers to ClassGraph. */
final class ClassGraphScan {
  private ClassGraphScan() {}

  /** Version 5 links with much of this class, but then scans nothing. It dropped this method. */
  static boolean fits() {
    return Stream.of(ClassGraph.class.getMethods())
        .anyMatch(method -> method.getName().equals("overrideClasspath"));
  }

  /** With no roots, it searches the whole class path. */
  static List<String> inPackage(String name, List<Path> roots, Predicate<String> filter) {
    ClassGraph graph =
        roots.isEmpty() ? new ClassGraph() : new ClassGraph().overrideClasspath(roots);
    if (!name.isEmpty()) {
      graph.acceptPackages(name);
    }
    return suites(graph, filter);
  }

  static List<String> inRoot(URI root, Predicate<String> filter) {

    Path wanted = "file".equals(root.getScheme()) ? Path.of(root) : null;
    return suites(
        new ClassGraph().overrideClasspath(wanted == null ? List.of(root) : List.of(wanted)),
        filter);
  }

  private static List<String> suites(ClassGraph graph, Predicate<String> filter) {
    graph
        .enableClassInfo()
        .enableMethodInfo()
        .enableAnnotationInfo()
        .ignoreClassVisibility()
        .ignoreMethodVisibility();
    try (ScanResult scan = graph.scan()) {
      Map<String, Boolean> known = new HashMap<>();
      List<String> names = new ArrayList<>();
      for (ClassInfo type : scan.getAllStandardClasses()) {
        if (!type.isAbstract()
            && !type.isAnonymousInnerClass()
            && filter.test(type.getName())
            && declaresTests(type, known)) {
          names.add(type.getName());
        }
      }
      return names;
    }
  }

  private static boolean declaresTests(ClassInfo type, Map<String, Boolean> known) {
    String name = type.getName();
    Boolean answer = known.get(name);
    if (answer != null || name.startsWith("java.")) {
      return Boolean.TRUE.equals(answer);
    }
    known.put(name, false); // annotations can annotate each other
    boolean declares;
    if (type.isExternalClass()) {
      declares = name.equals(TestSuite.class.getName()) || loadedDeclaresTests(name);
    } else {
      List<ClassInfo> above = new ArrayList<>(type.getInterfaces());
      above.addAll(type.getAnnotations());
      if (type.isStandardClass() && type.getSuperclass() != null) {
        above.add(type.getSuperclass());
      }
      declares =
          name.equals(TestSuite.class.getName())
              || type.hasDeclaredMethodAnnotation(Test.class.getName())
              || above.stream().anyMatch(other -> declaresTests(other, known));
    }
    known.put(name, declares);
    return declares;
  }

  /** A supertype outside the scan, as in a jar of shared test code, has to be loaded to tell. */
  private static boolean loadedDeclaresTests(String name) {
    try {
      return ReflectionSupport.tryToLoadClass(name)
          .toOptional()
          .map(SuiteReader::declaresTests)
          .orElse(false);
    } catch (LinkageError e) {
      return false; // an optional dependency of some library class
    }
  }
}
