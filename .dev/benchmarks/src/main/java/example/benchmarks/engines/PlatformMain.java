package example.benchmarks.engines;

import java.io.IOException;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.LauncherSession;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;

/**
 * Launches whichever engines are on the class path, as a tool does. It takes classes, or a package.
 */
public final class PlatformMain implements TestExecutionListener {
  private final AtomicLong passed = new AtomicLong();

  public static void main(String[] args) throws IOException {
    LauncherDiscoveryRequestBuilder request = LauncherDiscoveryRequestBuilder.request();
    for (String name : args) {
      request.selectors(
          name.contains(".")
              ? DiscoverySelectors.selectClass(name)
              : DiscoverySelectors.selectPackage(name));
    }
    PlatformMain listener = new PlatformMain();
    try (LauncherSession session = LauncherFactory.openSession()) {
      session.getLauncher().execute(request.build(), listener);
    }
    Tally.printAndExit(listener.passed.get());
  }

  @Override
  public void executionFinished(TestIdentifier id, TestExecutionResult result) {
    if (id.isTest() && result.getStatus() == TestExecutionResult.Status.SUCCESSFUL) {
      passed.incrementAndGet();
    }
  }
}
