package example.benchmarks;

import example.benchmarks.engines.Tally;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;

/**
 * Runs test classes, and prints the time from when their application is up to the last test's end.
 */
public final class UpTime implements TestExecutionListener {
  private final AtomicLong passed = new AtomicLong();
  private final AtomicLong firstStart = new AtomicLong();
  private final AtomicLong lastEnd = new AtomicLong();

  public static void main(String[] classes) throws IOException {
    UpTime listener = new UpTime();
    LauncherFactory.create()
        .execute(
            LauncherDiscoveryRequestBuilder.request()
                .selectors(Stream.of(classes).map(DiscoverySelectors::selectClass).toList())
                .build(),
            listener);
    System.out.println(
        "tests took " + (listener.lastEnd.get() - listener.firstStart.get()) / 1_000_000);
    Tally.printAndExit(listener.passed.get());
  }

  /** Jupiter announces a test once its instance has been injected, and so after Spring's start. */
  @Override
  public void executionStarted(TestIdentifier id) {
    if (id.isTest()) {
      firstStart.compareAndSet(0, System.nanoTime());
    }
  }

  @Override
  public void executionFinished(TestIdentifier id, TestExecutionResult result) {
    if (id.isTest() && result.getStatus() == TestExecutionResult.Status.SUCCESSFUL) {
      passed.incrementAndGet();
      lastEnd.accumulateAndGet(System.nanoTime(), Math::max);
    }
  }
}
