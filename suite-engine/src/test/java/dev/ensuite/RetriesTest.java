package dev.ensuite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.nio.file.Path;
import java.util.Collections;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.platform.engine.discovery.DiscoverySelectors;

/** Retries, repetitions and known failures. */
class RetriesTest {
  /** Notes a visit, and fails the first {@code times} visits of that place. */
  static void failAtFirst(String place, int times) {
    Trace.add(place);
    if (Collections.frequency(Trace.lines(), place) <= times) {
      throw new AssertionError(place + " is not ready");
    }
  }

  @TestSuite(retries = 2)
  static class Leaves implements WithStats {
    static SuiteStats stats;
    Trace.Everything helper = new Trace.Everything("h");

    @Override
    public void handleStats(Context ctx, TestScope t, SuiteStats given) {
      stats = given;
    }

    void testFlaky() {
      failAtFirst("flaky", 2);
    }

    void testHopeless() {
      failAtFirst("hopeless", 9);
    }

    @Test(retries = 0)
    void testOnce() {
      failAtFirst("once", 1);
    }

    void testSkipsAfter(TestScope t) {
      failAtFirst("skips", 1);
      throw t.skip("gave up");
    }

    @Test(timeout = "200ms")
    void testSlow() throws InterruptedException {
      if (catchThrowable(() -> failAtFirst("slow", 1)) != null) {
        Thread.sleep(30_000);
      }
    }
  }

  @Spec
  void aFailedLeafRunsAgainWithItsHooksAndAPassIsFlaky(@TempDir Path dir) throws Exception {
    Recording run = Launch.of(Leaves.class).with("retries", 7).with("report", dir).run();
    assertThat(run.outcomes())
        .containsExactly(
            "Leaves/testFlaky PASSED",
            "Leaves/testHopeless FAILED",
            "Leaves/testOnce FAILED",
            "Leaves/testSkipsAfter FAILED",
            "Leaves/testSlow PASSED");
    assertThat(Trace.lines())
        .containsSequence("flaky", "h afterTest testFlaky", "h beforeTest testFlaky", "flaky")
        .filteredOn(line -> line.equals("hopeless") || line.equals("once"))
        .hasSize(4);
    assertThat(run.node("testFlaky").output())
        .contains("flaky is not ready", "try 3 of 3", "FLAKY: Leaves/testFlaky");
    assertThat(run.failure("testSkipsAfter")).hasRootCauseMessage("skips is not ready");
    assertThat(Leaves.stats.tests())
        .extracting(test -> test.flaky() + " " + test.earlierFailures().size())
        .containsExactly("true 2", "false 2", "false 0", "false 1", "true 1");
    assertThat(Browser.ask(dir, "return text('#totals, summary')"))
        .contains("3 failed 2 flaky 0 passed", "passed on a rerun flaky is not ready");
  }

  @TestSuite
  static class Groups {
    void testLeaves(TestGroup t) {
      Trace.add("leaves");
      assertThat(t.run("serial", s -> failAtFirst("serial", 1))).isTrue();
      t.parallel("parallel", s -> failAtFirst("parallel", 1));
      t.parallel("steady", s -> failAtFirst("steady", 0));
      assertThat(t.join()).isTrue();
    }

    void testOwnFailure(TestGroup t) {
      t.run("before", s -> failAtFirst("before", 0));
      t.parallel("queued", s -> failAtFirst("queued", 0));
      failAtFirst("own", 1);
    }

    void testSteps(TestGroup t) {
      t.step("one", s -> failAtFirst("one", 0));
      t.step("two", s -> failAtFirst("two", 1));
      t.step("three", s -> failAtFirst("three", 0));
    }
  }

  @Spec
  void inAGroupTheLeafRunsAgainAndAStepRunsItsGroupAgain() {
    Recording run = Launch.of(Groups.class).with("retries", 1).with("failfast", true).run();
    assertThat(run.assertPassed().nodes).hasSize(8);
    assertThat(Trace.lines())
        .containsOnlyOnce("leaves", "steady", "queued", "three")
        .endsWith("one", "two", "one", "two", "three");
    assertThat(run.node("two").output()).contains("FLAKY: Groups/testSteps/two");
    assertThat(run.console()).contains("two is not ready", "FLAKY: Groups/testOwnFailure");
    Trace.clear();
    RunStats stats = Ensuite.run(Map.of("ensuite.retries", "1"), Groups.class);
    assertThat(stats.passed()).isTrue();
    assertThat(stats.suites().get(0).tests()).allMatch(TestStats::flaky);
  }

  @TestSuite(retries = 1)
  static class RedGroups {
    void testAlreadyRed(TestGroup t) {
      t.run("leaf", s -> failAtFirst("leaf", 2));
      t.step("step", s -> failAtFirst("step", 1));
    }

    void testFailsUnheard(TestGroup t) {
      t.run("leaf", s -> assertThat(Trace.lines()).doesNotContain("last"));
      t.step("step", s -> failAtFirst("last", 1));
    }
  }

  @Spec
  void runningAGroupAgainHidesNoFailure() {
    Recording run = Launch.run(RedGroups.class);
    assertThat(run.outcomes())
        .containsExactly(
            "RedGroups/testAlreadyRed/leaf FAILED",
            "RedGroups/testAlreadyRed/step FAILED",
            "RedGroups/testFailsUnheard/leaf PASSED",
            "RedGroups/testFailsUnheard/step PASSED",
            "RedGroups/testFailsUnheard/(group) FAILED");
    assertThat(run.failure("(group)")).hasMessageContaining("leaf failed when its group ran again");
  }

  @TestSuite
  static class Hunted {
    Trace.Lasting helper = new Trace.Lasting("helper");

    void testA(TestGroup t) {
      t.run("sub", s -> assertThat(Collections.frequency(Trace.lines(), "testB")).isNotEqualTo(2));
    }

    void testB(TestScope t) {
      Trace.add(t.name());
    }

    @Test(skip = "not today")
    void testC() {}
  }

  @Spec
  void repeatRunsEachTestAgainUntilFailfastStopsIt(@TempDir Path dir) throws Exception {
    Recording run = Launch.of(Hunted.class).with("repeat", 4).with("report", dir).run();
    assertThat(Trace.lines()).hasSize(6).containsOnlyOnce("start helper");
    assertThat(run.outcomes()).hasSize(9).endsWith("Hunted/testB (run 4) PASSED");
    assertThat(run.node("testA (run 3)/sub").output()).contains("-Densuite.run=Hunted/testA/sub");
    assertThat(Launch.of(Hunted.class).with("repeat", 1000).with("failfast", true).run().outcomes())
        .hasSize(7)
        .endsWith("Hunted/testA (run 3)/sub FAILED", "Hunted/testB (run 3) SKIPPED");
    String id = run.node("testB (run 2)").id().getUniqueId();
    assertThat(Launch.selecting(DiscoverySelectors.selectUniqueId(id)).run().outcomes())
        .containsExactly("Hunted/testB PASSED");
    assertThat(Browser.ask(dir, "return text('#totals')")).contains("1 failed 7 passed 1 skipped");
  }

  @TestSuite(retries = 3)
  static class Known implements BeforeTest {
    @Override
    public Context beforeTest(Context ctx, TestScope t) {
      assertThat(t.name()).isNotEqualTo("inSetUp");
      return ctx;
    }

    @Test(fails = "bug 7")
    void body() {
      failAtFirst("body", 9);
    }

    @Test(fails = "bug 7")
    void brokenCleanup(TestScope t) {
      t.cleanup(() -> Integer.parseInt("cannot restore"));
      t.error("known");
    }

    @Test(fails = "bug 7")
    void group(TestGroup t) {
      Trace.add("passed: " + t.run("bad", s -> s.error("known")));
      t.parallel("good", s -> {});
    }

    @Test(fails = "bug 7")
    void inSetUp() {}

    @Test(fails = "bug 7")
    void mended() {}

    @Test(fails = "bug 7")
    void mendedGroup(TestGroup t) {
      t.run("good", s -> {});
    }

    @Test(fails = "bug 7")
    private void mistaken() {}

    @Test(fails = " ", retries = -2)
    void withBadValues() {}
  }

  @Spec
  void aKnownFailureIsSkippedUntilItPasses() {
    Recording run = Launch.run(Known.class);
    assertThat(run.outcomes())
        .containsExactly(
            "Known/body SKIPPED",
            "Known/brokenCleanup FAILED",
            "Known/group/bad SKIPPED",
            "Known/group/good PASSED",
            "Known/inSetUp FAILED",
            "Known/mended FAILED",
            "Known/mendedGroup/good PASSED",
            "Known/mendedGroup/(group) FAILED",
            "Known/mistaken FAILED",
            "Known/withBadValues FAILED");
    assertThat(Trace.lines()).containsExactly("body", "passed: false");
    assertThat(run.node("body").cause())
        .hasMessage("known failure: bug 7")
        .hasRootCauseMessage("body is not ready");
    assertThat(run.failure("mended")).hasMessageContaining("Remove 'fails'");
    assertThat(run.failure("withBadValues")).hasMessageContainingAll("blank fails", "-2 retries");
    Launch.of(Known.class).with("run", "Known/group/good").run().assertPassed();
    RunStats stats = Ensuite.run(Map.of("ensuite.run", "Known/group"), Known.class);
    assertThat(stats.passed()).isTrue();
    assertThat(stats.suites().get(0).tests().get(0).outcome()).isEqualTo(Outcome.SKIPPED);
  }
}
