package dev.ensuite.internal.platform;

import static java.util.Objects.requireNonNull;

import dev.ensuite.internal.config.NamePattern;
import dev.ensuite.internal.config.RerunCommand;
import dev.ensuite.internal.failure.Failures;
import dev.ensuite.internal.output.OutputBuffer;
import dev.ensuite.internal.suite.Siblings;
import dev.ensuite.internal.tree.Reporter;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.junit.platform.engine.TestDescriptor;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.UniqueId;

/**
 * Tells the Platform about one suite, test or subtest. Failures and skips go on leaves, because
 * tools drop or miscount those of containers.
 */
final class NodeReporter implements Reporter {
  /**
   * What the nodes of one suite have in common.
   *
   * @param alreadyRun in a rerun of what failed earlier in this session, the paths that have run;
   *     else null
   */
  private record Tree(Events events, SuiteDescriptor suite, @Nullable Set<String> alreadyRun) {
    boolean isUnselectedInRerun(TestDescriptor node) {
      return alreadyRun != null
          && suite.selectedIds.stream().noneMatch(node.getUniqueId()::hasPrefix);
    }

    /** A leaf that runs again only for another's sake. Surefire 3.5 would count it twice. */
    boolean isRepeat(TestDescriptor node) {
      return alreadyRun != null
          && node.isTest()
          && isUnselectedInRerun(node)
          && alreadyRun.contains(
              NamePattern.escape(suite.suite.name()) + "/" + node.getLegacyReportingName());
    }
  }

  private final Tree tree;
  private final @Nullable NodeReporter parent;
  private final TestDescriptor descriptor;

  /** From the test down, as {@code ensuite.run} takes it. */
  private final String path;

  // Guarded by this.
  private List<Throwable> unselectedFailures = List.of();
  private @Nullable OutputBuffer outputOfGroups;

  private NodeReporter(
      Tree tree, @Nullable NodeReporter parent, TestDescriptor descriptor, String path) {
    this.path = path;
    this.tree = tree;
    this.parent = parent;
    this.descriptor = descriptor;
  }

  static NodeReporter ofSuite(
      Events events, SuiteDescriptor suite, @Nullable Set<String> alreadyRun) {
    return new NodeReporter(
        new Tree(events, suite, suite.selectedIds.isEmpty() ? null : alreadyRun), null, suite, "");
  }

  Reporter test(MethodDescriptor method) {
    return new NodeReporter(tree, this, method, method.getLegacyReportingName());
  }

  @Override
  public Reporter subtest(String name, boolean isGroup) {
    String level = "/" + NamePattern.escape(name);
    String legacyName = descriptor.getLegacyReportingName() + level;
    return register(
        new SubtestDescriptor(descriptor, name, legacyName, isGroup, descriptor.getSource()),
        path + level);
  }

  @Override
  public Reporter repetition(int number) {
    return requireNonNull(parent)
        .register(((MethodDescriptor) descriptor).repetition(number), path);
  }

  private Reporter register(TestDescriptor child, String itsPath) {
    if (!tree.isRepeat(child)) {
      tree.events.registered(child);
    }
    return new NodeReporter(tree, this, child, itsPath);
  }

  @Override
  public void skipped(String reason) {
    if (tree.isRepeat(descriptor)) {
      return;
    }
    if (descriptor.isTest()) {
      tree.events.skipped(descriptor, reason);
      return;
    }
    started();
    tree.events.skipped(announce(ownLeaf()), reason);
    tree.events.finished(descriptor, TestExecutionResult.successful(), null);
  }

  @Override
  public void started() {
    if (!tree.isRepeat(descriptor)) {
      tree.events.started(descriptor);
    }
  }

  @Override
  public void finished(Ending ending) {
    if (ending.flaky() && !tree.isRepeat(descriptor)) {
      tree.events.flaky(descriptor);
    }
    if (descriptor.isTest()) {
      finishLeaf(descriptor, ending);
      return;
    }
    if (ending.isPlain() && tree.suite.selectedIds.isEmpty()) {
      tree.events.finished(descriptor, TestExecutionResult.successful(), takeOutput());
      return;
    }
    TestDescriptor leaf = ownLeaf();
    boolean selected = tree.suite.selectedIds.contains(leaf.getUniqueId());
    List<Throwable> own = new ArrayList<>(ending.failures());
    if (selected) {
      own.addAll(takeUnselectedFailures());
    }
    // A suite's skip is on each of its tests already.
    if (selected || !own.isEmpty() || (ending.skip() != null && parent != null)) {
      tree.events.started(announce(leaf));
      finishLeaf(leaf, new Ending(own, ending.skip(), ending.output(), false));
    } else if (ending.output() != null) {
      keepForSuite(ending.output());
    }
    tree.events.finished(
        descriptor,
        Events.result(descriptor.getDisplayName(), takeUnselectedFailures(), null),
        takeOutput());
  }

  private TestDescriptor ownLeaf() {
    if (parent == null) {
      return tree.suite.ownLeaf();
    }
    return new SubtestDescriptor(
        descriptor,
        Siblings.GROUP_LEAF,
        descriptor.getLegacyReportingName() + "/" + Siblings.GROUP_LEAF,
        false,
        descriptor.getSource());
  }

  private TestDescriptor announce(TestDescriptor leaf) {
    if (!descriptor.getChildren().contains(leaf)) {
      tree.events.registered(leaf);
    }
    return leaf;
  }

  private void finishLeaf(TestDescriptor leaf, Ending ending) {
    TestExecutionResult result =
        Events.result(leaf.getLegacyReportingName(), ending.failures(), ending.skip());
    OutputBuffer output = ending.output();
    if (!ending.failures().isEmpty()) {
      if (descriptor instanceof SubtestDescriptor) {
        output = output == null ? new OutputBuffer() : output;
        output.text(
            false,
            "Rerun: "
                + RerunCommand.of(
                    tree.suite.suite.type().getName(), tree.suite.suite.name() + "/" + path)
                + System.lineSeparator());
      }
      repeatIfUnselected(leaf, result.getThrowable().orElseThrow());
    }
    if (!tree.isRepeat(leaf)) {
      tree.events.finished(leaf, result, output);
    } else if (output != null) {
      keepForSuite(output);
    }
  }

  /**
   * In a rerun, Surefire 3.6 hears only the nodes that it selected, and those above and below them.
   * Any other failure is repeated where it will be heard.
   */
  private void repeatIfUnselected(TestDescriptor leaf, Throwable failure) {
    Set<UniqueId> ids = tree.suite.selectedIds;
    if (!tree.isUnselectedInRerun(leaf)) {
      return;
    }
    NodeReporter heard = this;
    while (heard.parent != null && !heard.isAboveAny(ids)) {
      heard = heard.parent;
    }
    Throwable repeated =
        Failures.explained(leaf.getLegacyReportingName() + " failed during the rerun: ", failure);
    synchronized (heard) {
      heard.unselectedFailures = new ArrayList<>(heard.unselectedFailures);
      heard.unselectedFailures.add(repeated);
    }
  }

  private boolean isAboveAny(Set<UniqueId> ids) {
    return descriptor.isContainer()
        && ids.stream().anyMatch(id -> id.hasPrefix(descriptor.getUniqueId()));
  }

  private synchronized List<Throwable> takeUnselectedFailures() {
    List<Throwable> failures = unselectedFailures;
    unselectedFailures = List.of();
    return failures;
  }

  /** Printed as a group finishes, its output would land on some other test. */
  private void keepForSuite(OutputBuffer output) {
    if (parent != null) {
      parent.keepForSuite(output);
      return;
    }
    synchronized (this) {
      outputOfGroups = outputOfGroups == null ? new OutputBuffer() : outputOfGroups;
      output.copyTo(outputOfGroups);
    }
  }

  private synchronized @Nullable OutputBuffer takeOutput() {
    OutputBuffer output = outputOfGroups;
    outputOfGroups = null;
    return output;
  }
}
