package dev.ensuite.internal.platform;

import static java.util.Objects.requireNonNull;

import dev.ensuite.internal.config.XmlText;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.junit.platform.engine.TestDescriptor;
import org.junit.platform.engine.TestSource;
import org.junit.platform.engine.UniqueId;

/**
 * A descriptor that is cheap for the launcher to ask. The Platform's base class gives each node a
 * set of children, and works out its ancestors anew whenever it finishes; together those are a
 * fifth of a run of many small tests.
 */
abstract class Node implements TestDescriptor {
  private final UniqueId id;
  private final String displayName;
  private final Optional<TestSource> source;

  // The tree changes during discovery only, on one thread.
  private @Nullable TestDescriptor parent;
  private Set<TestDescriptor> children = Set.of();
  private volatile @Nullable Set<TestDescriptor> lineage;

  Node(UniqueId id, String displayName, Optional<TestSource> source) {
    this.id = id;
    this.displayName = XmlText.escape(printable(displayName));
    this.source = source;
  }

  /** Tools' protocols and XML cannot carry control characters. */
  private static String printable(String name) {
    for (int i = 0; i < name.length(); i++) {
      if (Character.isISOControl(name.charAt(i))) {
        return name.replace("\r", "<CR>").replace("\n", "<LF>").replaceAll("\\p{Cc}", "\uFFFD");
      }
    }
    return name;
  }

  @Override
  public final UniqueId getUniqueId() {
    return id;
  }

  @Override
  public final String getDisplayName() {
    return displayName;
  }

  @Override
  public final Optional<TestSource> getSource() {
    return source;
  }

  @Override
  public final Optional<TestDescriptor> getParent() {
    return Optional.ofNullable(parent);
  }

  @Override
  public final void setParent(@Nullable TestDescriptor newParent) {
    parent = newParent;
    lineage = null;
  }

  @Override
  public final Set<? extends TestDescriptor> getAncestors() {
    if (parent instanceof Node above) {
      return above.lineage();
    }
    return parent == null ? Set.of() : TestDescriptor.super.getAncestors();
  }

  private Set<TestDescriptor> lineage() {
    Set<TestDescriptor> known = lineage;
    if (known == null) {
      Set<TestDescriptor> all = new LinkedHashSet<>(4);
      all.add(this);
      all.addAll(getAncestors());
      known = Collections.unmodifiableSet(all);
      lineage = known;
    }
    return known;
  }

  @Override
  public final Set<? extends TestDescriptor> getChildren() {
    return children.isEmpty() ? Collections.emptySet() : Collections.unmodifiableSet(children);
  }

  @Override
  public final void addChild(TestDescriptor child) {
    children = children.isEmpty() ? new LinkedHashSet<>() : children;
    child.setParent(this);
    children.add(child);
  }

  @Override
  public final void removeChild(TestDescriptor child) {
    if (children.contains(child)) {
      children.remove(child);
      child.setParent(null);
    }
  }

  @Override
  public final void removeFromHierarchy() {
    requireNonNull(parent, "parent").removeChild(this);
    children = Set.of();
  }

  @Override
  public final void accept(Visitor visitor) {
    visitor.visit(this);
    if (!children.isEmpty()) {
      for (TestDescriptor child : new ArrayList<>(children)) { // the visitor may remove it
        child.accept(visitor);
      }
    }
  }

  @Override
  public final Optional<? extends TestDescriptor> findByUniqueId(UniqueId wanted) {
    return id.equals(wanted)
        ? Optional.of(this)
        : children.stream().flatMap(child -> child.findByUniqueId(wanted).stream()).findFirst();
  }

  @Override
  public final boolean equals(@Nullable Object other) {
    return other instanceof Node node && id.equals(node.id);
  }

  @Override
  public final int hashCode() {
    return id.hashCode();
  }

  @Override
  public final String toString() {
    return id.toString();
  }
}
