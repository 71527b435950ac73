package dev.ensuite.jupiter;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.AfterTest;
import dev.ensuite.BeforeSuite;
import dev.ensuite.Context;
import dev.ensuite.SuiteStats;
import dev.ensuite.TestScope;
import dev.ensuite.WithStats;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.opentest4j.TestAbortedException;

/** What hooks and stats see of failures that Jupiter reports by itself. */
class OutcomesTest {
  static final List<String> SEEN = new CopyOnWriteArrayList<>();

  /** Runs outside the bridge. */
  static class Outside implements BeforeAllCallback, BeforeEachCallback, AfterEachCallback {
    @Override
    public void beforeAll(ExtensionContext context) {
      assertThat(context.getDisplayName()).isNotEqualTo("NeverBegins");
    }

    @Override
    public void beforeEach(ExtensionContext context) {
      assertThat(context.getDisplayName()).isNotEqualTo("before()");
    }

    @Override
    public void afterEach(ExtensionContext context) {
      assertThat(context.getDisplayName()).isNotEqualTo("after()");
    }
  }

  @ExtendWith({Outside.class, EnsuiteExtension.class})
  static class Failing implements AfterTest, WithStats {
    @Override
    public void afterTest(Context ctx, TestScope t) {
      SEEN.add("hook " + t.name() + " " + t.failed());
    }

    @Override
    public void handleStats(Context ctx, TestScope t, SuiteStats stats) {
      stats.tests().forEach(test -> SEEN.add(test.name() + " " + test.outcome()));
    }

    @AfterEach
    void look(TestScope t) {
      SEEN.add("method " + t.name() + " " + t.failed());
    }

    @Test
    void after() {}

    @Test
    void before() {}

    @Test
    void passes() {}

    @Test
    void wrappedAssumption() throws ExecutionException {
      throw new ExecutionException(new TestAbortedException("Jupiter fails this"));
    }

    @Test
    void onAThread() throws InterruptedException {
      Thread thread = new Thread(() -> assertThat(1).isZero());
      thread.start();
      thread.join();
    }

    @TestFactory
    List<DynamicTest> dynamic() {
      return List.of(DynamicTest.dynamicTest("bad", () -> assertThat(1).isZero()));
    }

    @ParameterizedTest
    @MethodSource("missing")
    void noArguments(int value) {}

    @Nested
    class NeverBegins {
      @Test
      void never() {}
    }
  }

  @Test
  void noFailedTestLooksPassed() {
    SEEN.clear();
    assertThat(Launches.run(Map.of(), Failing.class).getTotalFailureCount()).isEqualTo(7);
    assertThat(SEEN)
        .contains("hook dynamic true", "method wrappedAssumption true", "hook passes false")
        .filteredOn(line -> !line.matches("(hook|method) .*"))
        .containsExactlyInAnyOrder(
            "after FAILED",
            "before FAILED",
            "passes PASSED",
            "wrappedAssumption FAILED",
            "onAThread FAILED",
            "dynamic FAILED",
            "noArguments FAILED",
            "NeverBegins FAILED");
  }

  static final ThreadLocal<String> TENANT = new ThreadLocal<>();

  @ExtendWith(EnsuiteExtension.class)
  static class Carrying implements BeforeSuite {
    @Override
    public Context beforeSuite(Context ctx, TestScope t) {
      TENANT.set("suite");
      return ctx.carrying(TENANT);
    }

    @BeforeEach
    void extend() {
      TENANT.set(TENANT.get() + " each");
    }

    @Test
    void one(TestScope t) throws Exception {
      assertThat(t.async(() -> TENANT.get()).get()).isEqualTo("suite each");
    }

    @Test
    void two(TestScope t) throws Exception {
      one(t);
    }
  }

  @Test
  void threadBoundStateReachesEachTestAndLeavesJupitersThreads() {
    Launches.assertPasses(2, Map.of(), Carrying.class);
    assertThat(TENANT.get()).isNull();
    Launches.assertPasses(2, Launches.PARALLEL, Carrying.class);
  }
}
