package dev.ensuite.jupiter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.ensuite.AfterSuite;
import dev.ensuite.AfterTest;
import dev.ensuite.BeforeSuite;
import dev.ensuite.BeforeTest;
import dev.ensuite.CapturedOutput;
import dev.ensuite.Context;
import dev.ensuite.Ensuite;
import dev.ensuite.Key;
import dev.ensuite.Shared;
import dev.ensuite.SuiteStats;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.WithStats;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Disabled;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.testkit.engine.EngineTestKit;

class LifecycleTest {
  static final List<String> EVENTS = new CopyOnWriteArrayList<>();
  static final Key<String> WHO = Key.named("who");

  static class Tracer implements BeforeSuite, BeforeTest, AfterTest, AfterSuite, WithStats {
    Tracer() {
      EVENTS.add("new");
    }

    @Override
    public Context beforeSuite(Context ctx, TestScope t) {
      EVENTS.add("+" + t.name());
      return ctx.with(WHO, "suite");
    }

    @Override
    public Context beforeTest(Context ctx, TestScope t) {
      return ctx.with(WHO, t.name());
    }

    @Override
    public void afterTest(Context ctx, TestScope t) {
      EVENTS.add(t.path() + " " + t.stats().outcome());
    }

    @Override
    public void handleStats(Context ctx, TestScope t, SuiteStats stats) {
      EVENTS.add(
          stats.tests().stream()
              .map(test -> test.name() + " " + test.outcome())
              .sorted()
              .toList()
              .toString());
    }

    @Override
    public void afterSuite(Context ctx, TestScope t) {
      EVENTS.add("-" + t.name());
    }
  }

  @ExtendWith(EnsuiteExtension.class)
  static class Plain implements BeforeTest {
    Tracer tracer;
    String own;

    @Override
    public Context beforeTest(Context ctx, TestScope t) {
      own = ctx.get(WHO);
      return ctx;
    }

    @BeforeAll
    static void first(Context ctx) {
      assertThat(ctx.get(WHO)).isEqualTo("suite");
    }

    @BeforeEach
    @AfterEach
    void round(TestScope t) {
      assertThat(tracer).isNotNull();
      assertThat(Context.current().get(WHO)).isEqualTo(t.name()).isEqualTo(own);
    }

    @AfterAll
    static void last() {
      EVENTS.add("last");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void each(int n, TestScope t) {
      CapturedOutput output = t.captureOutput();
      System.out.print(n);
      assertThat(t.name()).isEqualTo("each[" + output.out() + "]");
    }

    @Test
    @Disabled
    void off() {}

    @Nested
    class Inner {
      @Test
      void in(Context ctx) {
        assertThat(ctx.get(WHO)).isEqualTo("in");
      }
    }
  }

  @TestInstance(TestInstance.Lifecycle.PER_CLASS)
  static class PerClass extends Plain {}

  @BeforeEach
  void forget() {
    EVENTS.clear();
  }

  @ParameterizedTest
  @ValueSource(classes = {Plain.class, PerClass.class})
  void helpersAreMadeOnceAndGetEveryHook(Class<?> type) {
    Launches.assertPasses(3, Map.of(), type);
    String name = type.getSimpleName();
    assertThat(EVENTS)
        .containsExactly(
            "new",
            "+" + name,
            name + "/each[1] PASSED",
            name + "/each[2] PASSED",
            name + "/Inner/in PASSED",
            "last",
            "[Inner PASSED, each[1] PASSED, each[2] PASSED, off SKIPPED]",
            "-" + name);
  }

  @ExtendWith(EnsuiteExtension.class)
  static class Faulty {
    Tracer tracer;

    @BeforeAll
    static void soft(TestScope t) {
      t.error("of the class");
    }

    @Test
    void soft2(TestScope t) {
      t.error("one");
      t.error("two");
    }

    @Test
    void softThenSkip(TestScope t) {
      t.error("stays");
      t.skip("no");
    }

    @Test
    void swallowedFatal(TestScope t) {
      catchThrowable(() -> t.fatal("counts"));
    }

    @Test
    void fatal(TestScope t) {
      t.cleanup(() -> t.error("in cleanup"));
      t.fatal("itself");
    }

    @Test
    void async(TestScope t) {
      t.async(() -> t.fatal("elsewhere"));
    }

    @Test
    void thrown() {
      throw new IllegalStateException("plain");
    }

    @Test
    void swallowedSkip(TestScope t) {
      catchThrowable(() -> t.skip("later"));
    }

    @Test
    void group(TestGroup t) {}

    @TestFactory
    List<DynamicTest> factory(TestScope t) {
      return List.of(DynamicTest.dynamicTest("d", () -> t.error(Context.current().get(WHO))));
    }
  }

  @Test
  void everyKindOfFailureFailsItsJupiterNodeOnce() {
    var summary = Launches.run(Map.of(), Faulty.class);
    assertThat(Launches.failures(summary))
        .hasSize(9)
        .contains(
            "swallowedFatal(TestScope) counts []",
            "async(TestScope) elsewhere []",
            "thrown() plain []",
            "factory(TestScope) factory []",
            "LifecycleTest$Faulty of the class []",
            "fatal(TestScope) itself [org.opentest4j.AssertionFailedError: in cleanup]")
        .anyMatch(line -> line.startsWith("softThenSkip(TestScope) stays"))
        .anyMatch(line -> line.contains("one") && line.contains("two"))
        .anyMatch(line -> line.contains("cannot take a TestGroup"));
    assertThat(summary.getTestsAbortedCount()).isOne();
    assertThat(EVENTS).contains("Faulty/thrown FAILED", "Faulty/swallowedSkip SKIPPED");
  }

  @ExtendWith(EnsuiteExtension.class)
  static class Hanging {
    Tracer tracer;
    BeforeSuite stuck =
        (ctx, t) -> {
          Thread.sleep(600_000);
          return ctx;
        };

    @Test
    void never() {}
  }

  @Test
  void aHookThatHangsTimesOutAndEarlierHelpersAreTornDown() {
    assertThat(Launches.failures(Launches.run(Map.of("ensuite.timeout", "500ms"), Hanging.class)))
        .singleElement()
        .asString()
        .contains("timed out after 500ms in beforeSuite of lambda stuck");
    assertThat(EVENTS).endsWith("-Hanging");
  }

  @ExtendWith(EnsuiteExtension.class)
  static class Sharing {
    @Shared Tracer tracer;

    @Test
    void passes() {}
  }

  @Test
  void withoutALauncherTheRunEndsWithJupiter() {
    EngineTestKit.engine("junit-jupiter")
        .selectors(DiscoverySelectors.selectClass(Sharing.class))
        .execute()
        .testEvents()
        .assertStatistics(stats -> stats.succeeded(1));
    assertThat(EVENTS).containsOnlyOnce("+run").endsWith("-run");
  }

  static class OnAMethod {
    @Test
    @ExtendWith(EnsuiteExtension.class)
    void wrong() {}
  }

  static class WrongImport {
    @Test
    void asks(TestScope t) {}
  }

  @Test
  void aMissingExtensionGetsAHint() {
    Ensuite.dryRun(
        t -> {
          CapturedOutput output = t.captureOutput();
          Launches.run(Map.of(), WrongImport.class);
          EVENTS.add(output.err());
        });
    assertThat(EVENTS).singleElement().asString().contains("Import dev.ensuite.Test");
  }

  @Test
  void mistakesAreNamed() {
    assertThat(Launches.failures(Launches.run(Map.of(), OnAMethod.class)))
        .singleElement()
        .asString()
        .contains("must cover the whole class");
    assertThat(Launches.failures(Launches.run(Map.of("ensuite.timout", "1s"), Sharing.class)))
        .singleElement()
        .asString()
        .contains("no setting ensuite.timout");
  }
}
