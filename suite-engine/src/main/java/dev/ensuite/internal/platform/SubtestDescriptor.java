package dev.ensuite.internal.platform;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.junit.platform.engine.TestDescriptor;
import org.junit.platform.engine.TestSource;
import org.junit.platform.engine.TestTag;
import org.junit.platform.engine.support.descriptor.AbstractTestDescriptor;

/** A subtest, or the extra leaf of a group or suite. */
final class SubtestDescriptor extends AbstractTestDescriptor {
  static final String TEST_SEGMENT = "dynamic-test";
  static final String GROUP_SEGMENT = "dynamic-container";

  private final String legacyName;
  private final boolean isGroup;

  /** Surefire merges results that share a legacy name, so it must be unique within the suite. */
  SubtestDescriptor(
      TestDescriptor parent,
      String name,
      String legacyName,
      boolean isGroup,
      @Nullable TestSource source) {
    super(parent.getUniqueId().append(isGroup ? GROUP_SEGMENT : TEST_SEGMENT, name), name, source);
    this.legacyName = legacyName;
    this.isGroup = isGroup;
    setParent(parent);
  }

  @Override
  public Type getType() {
    return isGroup ? Type.CONTAINER : Type.TEST;
  }

  @Override
  public boolean mayRegisterTests() {
    return isGroup;
  }

  @Override
  public Set<TestTag> getTags() {
    return getParent().map(TestDescriptor::getTags).orElse(Set.of());
  }

  @Override
  public String getLegacyReportingName() {
    return legacyName;
  }
}
