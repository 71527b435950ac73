package dev.ensuite.internal.platform;

import dev.ensuite.internal.config.NamePattern;
import dev.ensuite.internal.scope.PathFilter;
import dev.ensuite.internal.suite.TestMethod;
import java.util.List;
import java.util.Set;
import org.junit.platform.engine.TestTag;
import org.junit.platform.engine.support.descriptor.AbstractTestDescriptor;
import org.junit.platform.engine.support.descriptor.MethodSource;

/** A test method in the tree: a container if it takes a {@code TestGroup}, else a test. */
final class MethodDescriptor extends AbstractTestDescriptor {
  static final String SEGMENT = "method";

  final TestMethod test;

  /** The subtests that unique ids ask for, as names from this test down. */
  final List<List<NamePattern>> selectedPaths;

  /** What {@code ensuite.run} leaves of the suite. */
  final PathFilter filter;

  MethodDescriptor(
      SuiteDescriptor suite,
      TestMethod test,
      List<List<NamePattern>> selectedPaths,
      PathFilter filter) {
    super(
        suite.getUniqueId().append(SEGMENT, test.signature()),
        SuiteDescriptor.displayName(test.options(), test.name()),
        MethodSource.from(suite.suite.type(), test.method()));
    this.test = test;
    this.selectedPaths = selectedPaths;
    this.filter = filter;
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
    Set<TestTag> tags = SuiteDescriptor.tags(filter.suite().options().tags());
    tags.addAll(SuiteDescriptor.tags(test.options().tags()));
    return tags;
  }

  @Override
  public String getLegacyReportingName() {
    return test.name();
  }
}
