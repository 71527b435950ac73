package dev.ensuite.internal.platform;

import static org.junit.platform.engine.discovery.DiscoverySelectors.selectClass;

import dev.ensuite.internal.suite.SuiteReader;
import java.net.URI;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.junit.platform.commons.support.ReflectionSupport;

/**
 * Finds the classes that may be suites. If the project brings a ClassGraph whose API differs, as
 * version 5's does, the Platform's scanner stands in: it loads every class, but initializes none.
 */
final class SuiteScanner {
  private SuiteScanner() {}

  static List<Class<?>> inPackage(String name, Predicate<String> filter) {
    List<Path> roots = ScanScope.rootsOf(name);
    if (!roots.isEmpty() && !new ScanScope().mayHoldSuites(roots, name)) {
      return List.of();
    }
    return scan(
        () -> ClassGraphScan.inPackage(name, roots, filter),
        () -> ReflectionSupport.findAllClassesInPackage(name, SuiteReader::declaresTests, filter));
  }

  static List<Class<?>> inRoot(URI root, Predicate<String> filter) {
    if ("file".equals(root.getScheme())
        && !new ScanScope().mayHoldSuites(List.of(Path.of(root)), "")) {
      return List.of();
    }
    return scan(
        () -> ClassGraphScan.inRoot(root, filter),
        () ->
            ReflectionSupport.findAllClassesInClasspathRoot(
                root, SuiteReader::declaresTests, filter));
  }

  static List<Class<?>> inModule(String name, Predicate<String> filter) {
    return sorted(
        ReflectionSupport.findAllClassesInModule(name, SuiteReader::declaresTests, filter));
  }

  private static List<Class<?>> scan(
      Supplier<List<String>> classGraph, Supplier<List<Class<?>>> fallback) {
    List<String> names;
    try {
      names = ClassGraphScan.fits() ? classGraph.get() : null;
    } catch (LinkageError otherVersion) {
      names = null;
    }
    if (names == null) {
      return sorted(fallback.get());
    }
    return sorted(names.stream().<Class<?>>map(name -> selectClass(name).getJavaClass()).toList());
  }

  private static List<Class<?>> sorted(List<Class<?>> types) {
    return types.stream().sorted(Comparator.comparing(Class::getName)).toList();
  }
}
