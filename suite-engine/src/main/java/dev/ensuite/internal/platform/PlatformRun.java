package dev.ensuite.internal.platform;

import dev.ensuite.Shared;
import dev.ensuite.SuiteStats;
import dev.ensuite.internal.run.Run;
import dev.ensuite.internal.run.SuitePlan;
import dev.ensuite.internal.subtest.Selection;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.junit.platform.engine.ExecutionRequest;
import org.junit.platform.engine.TestDescriptor;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.TestSource;
import org.junit.platform.engine.support.descriptor.ClassSource;

/** Runs the tree that the launcher hands back, which its filters may have cut. */
final class PlatformRun {
  private final ExecutionRequest request;
  private final TestDescriptor root;
  private final Events events;

  PlatformRun(ExecutionRequest request) {
    this.request = request;
    this.root = request.getRootTestDescriptor();
    this.events = new Events(request.getEngineExecutionListener());
  }

  void execute() {
    Session launchers =
        Session.hearing(() -> request.getEngineExecutionListener().executionStarted(root));
    Session session = launchers == null ? new Session() : launchers;
    if (root.getUniqueId().getSegments().size() == 1) {
      session.carryWith(this::failAfterLastTest);
    }
    List<Throwable> failures = new ArrayList<>();
    try {
      if (!root.getChildren().isEmpty()) {
        failures.addAll(runSuites(session));
      }
    } catch (Throwable fault) {
      failures.add(fault);
    } finally {
      if (launchers == null) {
        failures.addAll(session.close());
      }
    }
    failures.addAll(events.lost());
    events.finished(root, Events.result("The run", failures, null), null);
  }

  /** Tools file a test under a class, so the failures get one that names their origin. */
  private void failAfterLastTest(List<Throwable> failures) {
    if (failures.isEmpty()) {
      return;
    }
    Optional<TestSource> source = Optional.of(ClassSource.from(Shared.class));
    TestDescriptor group = new SubtestDescriptor(root, "Shared", "Shared", true, source);
    TestDescriptor leaf = new SubtestDescriptor(group, "(run)", "(run)", false, source);
    for (TestDescriptor node : List.of(group, leaf)) {
      events.registered(node);
      events.started(node);
    }
    events.finished(leaf, Events.result("The run", failures, null), null);
    events.finished(group, TestExecutionResult.successful(), null);
  }

  private List<Throwable> runSuites(Session session) {
    List<SuitePlan> plans = new ArrayList<>();
    for (TestDescriptor child : root.getChildren()) {
      plans.add(plan((SuiteDescriptor) child, session.attempts));
    }
    Run run = session.run(Session.settings(request.getConfigurationParameters()));
    List<SuiteStats> stats = run.execute(plans, cancellation());
    for (int i = 0; i < plans.size(); i++) {
      session.attempts.record(plans.get(i).suite().type(), stats.get(i));
    }
    return session.takeFailures();
  }

  private SuitePlan plan(SuiteDescriptor suite, Attempts attempts) {
    Set<String> alreadyRun = attempts.earlier(suite.suite.type());
    NodeReporter reporter = NodeReporter.ofSuite(events, suite, alreadyRun);
    List<SuitePlan.TestPlan> tests = new ArrayList<>();
    for (TestDescriptor child : suite.getChildren()) {
      if (child instanceof MethodDescriptor method) {
        Selection subtests =
            Selection.of(method.selectedPaths, true).and(method.filter.subtestsOfOneTest());
        if (alreadyRun != null) {
          subtests = subtests.or(path -> !alreadyRun.contains(path));
        }
        tests.add(new SuitePlan.TestPlan(method.test, reporter.test(method), subtests));
      }
    }
    return new SuitePlan(suite.suite, reporter, tests);
  }

  private BooleanSupplier cancellation() {
    try {
      return request.getCancellationToken()::isCancellationRequested;
    } catch (LinkageError beforePlatform6) {
      return () -> false;
    }
  }
}
