package dev.ensuite.internal.platform;

import dev.ensuite.internal.config.NamePattern;
import dev.ensuite.internal.run.PathFilter;
import dev.ensuite.internal.suite.Siblings;
import dev.ensuite.internal.suite.TestMethod;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.junit.platform.engine.TestTag;
import org.junit.platform.engine.support.descriptor.MethodSource;

/** A test method in the tree: a container if it takes a {@code TestGroup}, else a test. */
final class MethodDescriptor extends Node {
  static final String SEGMENT = "method";

  final TestMethod test;

  /** The subtests that unique ids ask for, as names from this test down. */
  final List<List<NamePattern>> selectedPaths;

  /** What {@code ensuite.run} leaves of the suite. */
  final PathFilter filter;

  private final SuiteDescriptor suite;
  private final int repetition;
  private final Set<TestTag> tags;

  MethodDescriptor(
      SuiteDescriptor suite,
      TestMethod test,
      List<List<NamePattern>> selectedPaths,
      PathFilter filter) {
    this(suite, test, selectedPaths, filter, 1);
  }

  private MethodDescriptor(
      SuiteDescriptor suite,
      TestMethod test,
      List<List<NamePattern>> selectedPaths,
      PathFilter filter,
      int repetition) {
    super(
        suite.getUniqueId().append(SEGMENT, Siblings.repetition(test.signature(), repetition)),
        Siblings.repetition(SuiteDescriptor.displayName(test.options(), test.name()), repetition),
        Optional.of(MethodSource.from(suite.suite.type(), test.method())));
    this.suite = suite;
    this.repetition = repetition;
    this.test = test;
    this.selectedPaths = selectedPaths;
    this.filter = filter;
    this.tags = SuiteDescriptor.tags(suite.getTags(), test.options().tags());
  }

  /** Returns the node for a later run of the test, to be registered beside this one. */
  MethodDescriptor repetition(int number) {
    MethodDescriptor again = new MethodDescriptor(suite, test, selectedPaths, filter, number);
    again.setParent(suite);
    return again;
  }

  @Override
  public Type getType() {
    return test.isGroup() ? Type.CONTAINER : Type.TEST;
  }

  @Override
  public boolean mayRegisterTests() {
    return test.isGroup();
  }

  @Override
  public Set<TestTag> getTags() {
    return tags;
  }

  @Override
  public String getLegacyReportingName() {
    return Siblings.repetition(test.name(), repetition);
  }
}
