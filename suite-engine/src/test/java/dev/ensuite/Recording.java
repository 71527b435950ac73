package dev.ensuite;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.UniqueId;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.TestPlan;

/**
 * The events of one launch. Every recording checks that they form a proper tree. Output goes to the
 * test that finishes next, as it does in Surefire.
 */
final class Recording implements TestExecutionListener {
  /** A leaf, or a failed container. The path is the suite's simple name and the legacy name. */
  record Node(
      String path,
      String outcome,
      Throwable cause,
      String reason,
      String output,
      TestIdentifier id) {}

  final List<Node> nodes = new ArrayList<>();
  final ByteArrayOutputStream console = new ByteArrayOutputStream();
  TestPlan plan;

  private final Map<String, TestIdentifier> open = new HashMap<>();
  private final Set<String> seen = new HashSet<>();
  private final List<String> faults = new ArrayList<>();
  private int attributed;

  static Recording of(Consumer<TestExecutionListener> launch) {
    Recording recording = new Recording();
    PrintStream out = System.out;
    PrintStream err = System.err;
    PrintStream console = new PrintStream(recording.console, true, UTF_8);
    System.setOut(console);
    System.setErr(console);
    try {
      launch.accept(recording);
      assertThat(System.out).as("System.out after the run").isSameAs(console);
    } finally {
      System.setOut(out);
      System.setErr(err);
    }
    assertThat(recording.faults).isEmpty();
    assertThat(recording.open).as("nodes that never finished").isEmpty();
    TestPlan plan = recording.plan;
    plan.getRoots()
        .forEach(
            root ->
                assertThat(plan.getDescendants(root))
                    .as("announced nodes")
                    .allMatch(node -> recording.seen.contains(node.getUniqueId())));
    return recording;
  }

  @Override
  public void testPlanExecutionStarted(TestPlan started) {
    plan = started;
  }

  @Override
  public synchronized void executionStarted(TestIdentifier id) {
    arrive(id);
    open.put(id.getUniqueId(), id);
  }

  @Override
  public synchronized void executionSkipped(TestIdentifier id, String reason) {
    arrive(id);
    expect(id.isTest(), "a container was skipped", id);
    nodes.add(new Node(path(id), "SKIPPED", null, reason, "", id));
  }

  @Override
  public synchronized void executionFinished(TestIdentifier id, TestExecutionResult result) {
    expect(open.remove(id.getUniqueId()) != null, "finished without a start", id);
    expect(
        open.values().stream()
            .noneMatch(other -> other.getParentId().equals(Optional.of(id.getUniqueId()))),
        "finished before a child",
        id);
    Throwable cause = result.getThrowable().orElse(null);
    String outcome =
        switch (result.getStatus()) {
          case SUCCESSFUL -> "PASSED";
          case ABORTED -> "SKIPPED";
          case FAILED -> id.isTest() ? "FAILED" : "CONTAINER FAILED";
        };
    expect(id.isTest() || !outcome.equals("SKIPPED"), "a container was aborted", id);
    byte[] all = console.toByteArray();
    String output = new String(all, attributed, all.length - attributed, UTF_8);
    if (id.isTest() || cause != null) {
      nodes.add(
          new Node(
              path(id), outcome, cause, cause == null ? null : cause.getMessage(), output, id));
    }
    if (id.isTest() || id.getUniqueIdObject().getSegments().size() == 2) {
      attributed = all.length;
    }
  }

  private void arrive(TestIdentifier id) {
    expect(seen.add(id.getUniqueId()), "came twice", id);
    id.getParentId()
        .ifPresent(
            parent ->
                expect(
                    open.containsKey(parent) && !open.get(parent).isTest(),
                    "is not under an open container",
                    id));
  }

  private void expect(boolean holds, String fault, TestIdentifier id) {
    if (!holds) {
      faults.add(id.getUniqueId() + " " + fault);
    }
  }

  private static String path(TestIdentifier id) {
    List<UniqueId.Segment> segments = id.getUniqueIdObject().getSegments();
    if (segments.size() == 1) {
      return "run";
    }
    String suite = segments.get(1).getValue().replaceAll(".*[.$]", "");
    return segments.size() == 2 ? suite : suite + "/" + id.getLegacyReportingName();
  }

  /** Each as {@code path OUTCOME}, in the order of their ends. */
  List<String> outcomes() {
    return nodes.stream().map(node -> node.path + " " + node.outcome).toList();
  }

  Node node(String pathEnd) {
    List<Node> found =
        nodes.stream().filter(node -> ("/" + node.path).endsWith("/" + pathEnd)).toList();
    assertThat(found).as("%s among %s", pathEnd, outcomes()).hasSize(1);
    return found.get(0);
  }

  Throwable failure(String pathEnd) {
    assertThat(node(pathEnd).outcome).as(pathEnd).endsWith("FAILED");
    return node(pathEnd).cause;
  }

  Recording assertPassed() {
    assertThat(nodes)
        .isNotEmpty()
        .allSatisfy(
            node -> {
              if (!node.outcome.equals("PASSED")) {
                throw new AssertionError(
                    node.path + " " + node.outcome + " " + node.reason, node.cause);
              }
            });
    return this;
  }

  String console() {
    return console.toString(UTF_8);
  }
}
