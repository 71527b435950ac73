package dev.ensuite.jupiter;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;
import org.junit.platform.launcher.listeners.TestExecutionSummary;

/** Runs classes through the real launcher, with both engines. */
final class Launches {
  static final Map<String, String> PARALLEL =
      Map.of(
          "junit.jupiter.execution.parallel.enabled", "true",
          "junit.jupiter.execution.parallel.mode.default", "concurrent",
          "junit.jupiter.execution.parallel.config.strategy", "fixed",
          "junit.jupiter.execution.parallel.config.fixed.parallelism", "4");

  private Launches() {}

  static TestExecutionSummary run(Map<String, String> settings, Class<?>... classes) {
    SummaryGeneratingListener listener = new SummaryGeneratingListener();
    LauncherFactory.create()
        .execute(
            LauncherDiscoveryRequestBuilder.request()
                .configurationParameters(settings)
                .selectors(Stream.of(classes).map(DiscoverySelectors::selectClass).toList())
                .build(),
            listener);
    return listener.getSummary();
  }

  static void assertPasses(int tests, Map<String, String> settings, Class<?>... classes) {
    TestExecutionSummary summary = run(settings, classes);
    if (!summary.getFailures().isEmpty()) {
      throw new AssertionError(
          failures(summary).toString(), summary.getFailures().get(0).getException());
    }
    assertThat(summary.getTestsSucceededCount()).isEqualTo(tests);
  }

  /** Each as its name, message and suppressed throwables. */
  static List<String> failures(TestExecutionSummary summary) {
    return summary.getFailures().stream()
        .map(
            failure ->
                failure.getTestIdentifier().getDisplayName()
                    + " "
                    + failure.getException().getMessage()
                    + " "
                    + List.of(failure.getException().getSuppressed()))
        .toList();
  }
}
