package dev.ensuite.helpers.spring;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;
import org.junit.platform.launcher.listeners.TestExecutionSummary;

/** One run of some test classes, and what it printed. */
public record Launch(TestExecutionSummary summary, String output) {
  /** Runs with Jupiter's parallel mode on if {@code parallelism} is over 1. */
  public static Launch of(int parallelism, Class<?>... classes) throws IOException {
    return of(parallelism, Map.of(), classes);
  }

  public static Launch of(int parallelism, Map<String, String> more, Class<?>... classes)
      throws IOException {
    String jupiter = "junit.jupiter.execution.parallel.";
    Map<String, String> settings =
        Map.of(
            jupiter + "enabled",
            String.valueOf(parallelism > 1),
            jupiter + "mode.default",
            "concurrent",
            jupiter + "config.strategy",
            "fixed",
            jupiter + "config.fixed.parallelism",
            String.valueOf(parallelism),
            "ensuite.parallel-suites",
            String.valueOf(parallelism > 1),
            "ensuite.parallelism",
            String.valueOf(Math.max(4, parallelism)));
    SummaryGeneratingListener listener = new SummaryGeneratingListener();
    ByteArrayOutputStream output = new ByteArrayOutputStream();
    PrintStream out = System.out;
    PrintStream err = System.err;
    try (ServerSocketChannel decoy = ServerSocketChannel.open()) {
      decoy
          .bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
          .configureBlocking(false);
      System.setProperty("decoy.port", String.valueOf(decoy.socket().getLocalPort()));
      System.setOut(new PrintStream(output, true));
      System.setErr(System.out);
      LauncherFactory.create()
          .execute(
              LauncherDiscoveryRequestBuilder.request()
                  .configurationParameters(settings)
                  .configurationParameters(more)
                  .selectors(Stream.of(classes).map(DiscoverySelectors::selectClass).toList())
                  .build(),
              listener);
      assertThat(decoy.accept()).as("a connection to the configured servers").isNull();
    } finally {
      System.setOut(out);
      System.setErr(err);
      out.print(output);
    }
    return new Launch(listener.getSummary(), output.toString());
  }

  public Launch assertPasses(int tests) {
    if (!summary.getFailures().isEmpty()) {
      throw new AssertionError(
          String.join("\n", failures()), summary.getFailures().get(0).getException());
    }
    assertThat(summary.getTestsSucceededCount()).isEqualTo(tests);
    return this;
  }

  /** Each as its name and the messages of its causes. */
  public List<String> failures() {
    return summary.getFailures().stream()
        .map(
            failure ->
                failure.getTestIdentifier().getDisplayName() + messages(failure.getException()))
        .toList();
  }

  private static String messages(Throwable thrown) {
    return thrown == null
        ? ""
        : " / "
            + String.valueOf(thrown.getMessage())
                .replaceAll("(?s)\\[\\w*MergedContextConfiguration.*", "…")
            + messages(thrown.getCause())
            + Stream.of(thrown.getSuppressed()).map(Launch::messages).collect(Collectors.joining());
  }
}
