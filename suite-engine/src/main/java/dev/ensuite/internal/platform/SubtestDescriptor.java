package dev.ensuite.internal.platform;

import dev.ensuite.internal.config.Tool;
import java.lang.reflect.Type;
import java.util.Optional;
import java.util.Set;
import org.junit.platform.engine.TestDescriptor;
import org.junit.platform.engine.TestSource;
import org.junit.platform.engine.TestTag;

/** A subtest, or the extra leaf of a group or suite. */
final class SubtestDescriptor extends Node {
  static final String TEST_SEGMENT = "dynamic-test";
  static final String GROUP_SEGMENT = "dynamic-container";

  /** Gradle's XML has a test's class and display name, and nothing of the groups between. */
  private static final boolean NAMES_BY_PATH = Tool.running() == Tool.GRADLE;

  private final String legacyName;
  private final boolean isGroup;
  private final Set<TestTag> tags;

  /** Surefire merges results that share a legacy name, so it must be unique within the suite. */
  SubtestDescriptor(
      TestDescriptor parent,
      String name,
      String legacyName,
      boolean isGroup,
      Optional<TestSource> source) {
    super(
        parent.getUniqueId().append(isGroup ? GROUP_SEGMENT : TEST_SEGMENT, name),
        NAMES_BY_PATH && !isGroup ? legacyName : name,
        source);
    this.legacyName = legacyName;
    this.isGroup = isGroup;
    this.tags = parent.getTags();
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
    return tags;
  }

  @Override
  public String getLegacyReportingName() {
    return legacyName;
  }
}
