package example.benchmarks.engines;

import java.io.IOException;
import java.util.concurrent.atomic.AtomicLong;
import org.testng.ITestListener;
import org.testng.ITestResult;
import org.testng.TestNG;

/** Launches TestNG by its own API, with its reports off. */
public final class TestNgMain implements ITestListener {
  private final AtomicLong passed = new AtomicLong();

  public static void main(String[] args) throws IOException, ClassNotFoundException {
    Class<?>[] classes = new Class<?>[args.length];
    for (int i = 0; i < args.length; i++) {
      classes[i] = Class.forName(args[i]);
    }
    TestNgMain listener = new TestNgMain();
    TestNG testng = new TestNG(false);
    testng.setVerbose(0);
    testng.setPreserveOrder(false);
    testng.setDataProviderThreadCount(Work.CAP);
    testng.setTestClasses(classes);
    testng.addListener(listener);
    testng.run();
    Tally.printAndExit(listener.passed.get());
  }

  @Override
  public void onTestSuccess(ITestResult result) {
    passed.incrementAndGet();
  }
}
