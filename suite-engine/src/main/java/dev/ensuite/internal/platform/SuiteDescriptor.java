package dev.ensuite.internal.platform;

import dev.ensuite.internal.suite.Options;
import dev.ensuite.internal.suite.SuiteClass;
import java.lang.reflect.Type;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import org.junit.platform.engine.TestDescriptor;
import org.junit.platform.engine.TestTag;
import org.junit.platform.engine.UniqueId;
import org.junit.platform.engine.support.descriptor.ClassSource;

/** A suite in the tree. */
final class SuiteDescriptor extends Node {
  static final String SEGMENT = "class";

  /** The name of the extra leaf that carries a suite's own failure. */
  static final String OWN_LEAF = "(suite)";

  final SuiteClass suite;

  /** What was asked for by unique id; empty if something else selected the whole suite. */
  final Set<UniqueId> selectedIds;

  SuiteDescriptor(UniqueId engine, SuiteClass suite, Set<UniqueId> selectedIds) {
    super(
        engine.append(SEGMENT, suite.type().getName()),
        displayName(suite.options(), suite.name()),
        Optional.of(ClassSource.from(suite.type())));
    this.suite = suite;
    this.selectedIds = selectedIds;
  }

  static String displayName(Options options, String otherwise) {
    return options.displayName().isBlank() ? otherwise : options.displayName();
  }

  static Set<TestTag> tags(Set<TestTag> inherited, Set<String> names) {
    if (names.isEmpty()) {
      return inherited;
    }
    Set<TestTag> tags = new LinkedHashSet<>(inherited);
    names.forEach(name -> tags.add(TestTag.create(name)));
    return tags;
  }

  /** The leaf has no source: Surefire would report one with a class source under no name. */
  TestDescriptor ownLeaf() {
    return new SubtestDescriptor(this, OWN_LEAF, OWN_LEAF, false, Optional.empty());
  }

  @Override
  public Type getType() {
    return Type.CONTAINER;
  }

  @Override
  public Set<TestTag> getTags() {
    return tags(Set.of(), suite.options().tags());
  }

  @Override
  public String getLegacyReportingName() {
    return suite.type().getName();
  }
}
