package dev.ensuite;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** What fixtures did, in order. {@link Launch} clears it. */
final class Trace {
  private static final List<String> LINES = Collections.synchronizedList(new ArrayList<>());

  private Trace() {}

  static void add(String line) {
    LINES.add(line);
  }

  static List<String> lines() {
    return List.copyOf(LINES);
  }

  static void clear() {
    LINES.clear();
  }

  /** Waits for another thread, and fails rather than hangs. */
  static void await(CountDownLatch latch) throws InterruptedException {
    assertThat(latch.await(30, TimeUnit.SECONDS)).as("the other thread arrived").isTrue();
  }

  static void meet(CountDownLatch latch) throws InterruptedException {
    latch.countDown();
    await(latch);
  }

  /** A helper that traces its suite hooks. */
  static class Lasting implements BeforeSuite, AfterSuite {
    final String name;

    Lasting(String name) {
      this.name = name;
    }

    @Override
    public Context beforeSuite(Context ctx, TestScope t) throws Exception {
      add("start " + name);
      return ctx;
    }

    @Override
    public void afterSuite(Context ctx, TestScope t) throws Exception {
      add("stop " + name);
    }
  }

  /** A helper that traces all seven hooks. */
  static class Everything extends Lasting
      implements BeforeTest, AfterTest, BeforeSubtest, AfterSubtest, WithStats {
    Everything(String name) {
      super(name);
    }

    @Override
    public Context beforeTest(Context ctx, TestScope t) {
      add(name + " beforeTest " + t.name());
      return ctx;
    }

    @Override
    public void afterTest(Context ctx, TestScope t) {
      add(name + " afterTest " + t.name());
    }

    @Override
    public Context beforeSubtest(Context ctx, TestScope t) {
      add(name + " beforeSubtest " + t.name());
      return ctx;
    }

    @Override
    public void afterSubtest(Context ctx, TestScope t) {
      add(name + " afterSubtest " + t.name());
    }

    @Override
    public void handleStats(Context ctx, TestScope t, SuiteStats stats) {
      add(
          name
              + " stats "
              + stats.tests().stream().map(test -> test.name() + "=" + test.outcome()).toList());
    }
  }
}
