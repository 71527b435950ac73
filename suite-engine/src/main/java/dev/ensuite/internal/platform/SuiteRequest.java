package dev.ensuite.internal.platform;

import dev.ensuite.internal.config.NamePattern;
import dev.ensuite.internal.run.PathFilter;
import dev.ensuite.internal.suite.Siblings;
import dev.ensuite.internal.suite.SuiteClass;
import dev.ensuite.internal.suite.TestMethod;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.junit.platform.engine.UniqueId;

/** All that the selectors of one discovery ask of one suite. */
final class SuiteRequest {
  private static final List<List<NamePattern>> WHOLE = List.of(List.of());

  private final SuiteClass suite;
  private final Map<String, List<List<NamePattern>>> pathsByTest = new HashMap<>();
  private final Set<UniqueId> ids = new HashSet<>();
  private final List<String> mistakes = new ArrayList<>();
  private boolean allTests;
  private boolean onlyIds = true;

  SuiteRequest(SuiteClass suite) {
    this.suite = suite;
  }

  void selectAll() {
    allTests = true;
    onlyIds = false;
  }

  /** Without parameter types a name is enough, since people type it that way. */
  void selectMethod(String name, String parameters) {
    onlyIds = false;
    List<TestMethod> named =
        suite.tests().stream().filter(test -> test.method().getName().equals(name)).toList();
    List<TestMethod> exact =
        named.stream()
            .filter(test -> test.parameters().replace(" ", "").equals(parameters.replace(" ", "")))
            .toList();
    List<TestMethod> found = exact.isEmpty() ? named : exact;
    found.forEach(test -> select(test, List.of()));
    if (found.isEmpty()) {
      mistakes.add(suite.noSuchTest(name));
    }
  }

  /** An extra leaf stands for its whole suite or group, as the failure may need any child. */
  void selectId(UniqueId id, List<UniqueId.Segment> belowSuite) {
    ids.add(id);
    if (belowSuite.isEmpty() || belowSuite.get(0).getValue().equals(SuiteDescriptor.OWN_LEAF)) {
      allTests = true;
      return;
    }
    // The id of a repetition selects its test.
    String signature = belowSuite.get(0).getValue().replaceFirst("\\) \\(run \\d+\\)$", ")");
    List<NamePattern> path =
        belowSuite.stream()
            .skip(1)
            .map(UniqueId.Segment::getValue)
            .takeWhile(name -> !name.equals(Siblings.GROUP_LEAF))
            .map(NamePattern::exactly)
            .toList();
    suite.tests().stream()
        .filter(test -> test.signature().equals(signature))
        .findFirst()
        .ifPresentOrElse(
            test -> select(test, path), () -> mistakes.add(suite.noSuchTest(signature)));
  }

  private void select(TestMethod test, List<NamePattern> path) {
    pathsByTest.computeIfAbsent(test.name(), name -> new ArrayList<>()).add(path);
  }

  /** Returns null if {@code ensuite.run} leaves nothing of the suite. */
  @Nullable SuiteDescriptor describe(UniqueId engine, List<NamePattern> pattern) {
    PathFilter filter = PathFilter.apply(pattern, suite.withMistakes(mistakes));
    if (filter == null) {
      return null;
    }
    SuiteDescriptor descriptor =
        new SuiteDescriptor(engine, filter.suite(), onlyIds ? ids : Set.of());
    for (TestMethod test : filter.tests()) {
      List<List<NamePattern>> paths = allTests ? WHOLE : pathsByTest.get(test.name());
      if (paths != null) {
        descriptor.addChild(new MethodDescriptor(descriptor, test, paths, filter));
      }
    }
    // The launcher prunes a suite without tests, and its mistakes would go with it.
    if (descriptor.getChildren().isEmpty() && !filter.suite().mistakes().isEmpty()) {
      descriptor.addChild(descriptor.ownLeaf());
    }
    return descriptor;
  }
}
