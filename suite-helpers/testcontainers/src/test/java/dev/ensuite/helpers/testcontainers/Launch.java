package dev.ensuite.helpers.testcontainers;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;
import org.junit.platform.launcher.listeners.TestExecutionSummary;

/** A run of some classes, with what it printed as errors. */
record Launch(TestExecutionSummary summary, String output) {
  static Launch of(Map<String, String> settings, Class<?>... classes) {
    SummaryGeneratingListener listener = new SummaryGeneratingListener();
    String output =
        errorsOf(
            () ->
                LauncherFactory.create()
                    .execute(
                        LauncherDiscoveryRequestBuilder.request()
                            .configurationParameters(settings)
                            .selectors(
                                Stream.of(classes).map(DiscoverySelectors::selectClass).toList())
                            .build(),
                        listener));
    return new Launch(listener.getSummary(), output);
  }

  static String errorsOf(Runnable work) {
    PrintStream err = System.err;
    ByteArrayOutputStream output = new ByteArrayOutputStream();
    System.setErr(new PrintStream(output, true));
    try {
      work.run();
    } finally {
      System.setErr(err);
      err.print(output);
    }
    return output.toString();
  }

  Launch assertPasses(int tests) {
    for (TestExecutionSummary.Failure failure : summary.getFailures()) {
      throw new AssertionError(failure.getTestIdentifier().getUniqueId(), failure.getException());
    }
    assertThat(summary.getTestsSucceededCount()).isEqualTo(tests);
    return this;
  }
}
