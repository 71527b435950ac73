package dev.ensuite;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/** Random subtest trees whose bodies fail on some visits, under random retries. */
class RetryModelTest {
  private static volatile long seed;
  private static final Map<String, AtomicInteger> VISITS = new ConcurrentHashMap<>();
  private static final Set<String> EVER_FAILED = ConcurrentHashMap.newKeySet();
  private static final Map<String, Boolean> LAST_FAILED = new ConcurrentHashMap<>();

  @TestSuite(parallel = true)
  static class Trees implements WithStats {
    static volatile SuiteStats stats;

    @Override
    public void handleStats(Context ctx, TestScope t, SuiteStats given) {
      stats = given;
    }

    void testLeaf(TestScope t) {
      visit(t);
    }

    void testTree(TestGroup t) {
      SplittableRandom random = random(t.path());
      for (int i = 1 + random.nextInt(4); i > 0; i--) {
        switch (random.nextInt(t.path().split("/").length < 4 ? 6 : 4)) {
          case 0 -> t.run("serial", RetryModelTest::visit);
          case 1 -> t.parallel("parallel", RetryModelTest::visit);
          case 2, 3 -> t.step("step", RetryModelTest::visit);
          case 4 -> t.group("group", this::testTree);
          default -> t.parallelGroup("both", this::testTree);
        }
      }
      visit(t);
    }
  }

  private static SplittableRandom random(String place) {
    return new SplittableRandom(new SplittableRandom(seed).nextLong() ^ place.hashCode());
  }

  private static void visit(TestScope t) {
    int visit = VISITS.computeIfAbsent(t.path(), path -> new AtomicInteger()).incrementAndGet();
    boolean fails = random(t.path() + visit).nextInt(5) == 0;
    LAST_FAILED.put(t.path(), fails);
    if (fails) {
      EVER_FAILED.add(t.path());
      throw new AssertionError("<" + t.path() + ">");
    }
  }

  @Spec
  void toolsAndStatsAgreeAndNoFailureGoesUnmentioned() {
    int flaky = 0;
    for (int i = 0; i < 1500; i++) {
      seed = i;
      VISITS.clear();
      EVER_FAILED.clear();
      LAST_FAILED.clear();
      Recording run =
          Launch.of(Trees.class).with("retries", i % 3).with("parallelism", 1 + i % 2).run();
      boolean red = run.outcomes().stream().anyMatch(outcome -> outcome.endsWith("FAILED"));
      StringBuilder shown = new StringBuilder(run.console());
      run.nodes.forEach(node -> shown.append(node.reason()));
      String what = "seed " + i + ": " + run.outcomes();
      assertThat(run.outcomes()).as(what).doesNotHaveDuplicates();
      assertThat(red)
          .as(what)
          .isEqualTo(!Trees.stats.passed())
          .isEqualTo(LAST_FAILED.containsValue(true));
      assertThat(EVER_FAILED).as(what).allMatch(path -> shown.indexOf("<" + path + ">") >= 0);
      if (!red) {
        assertThat(Trees.stats.tests().stream().anyMatch(TestStats::flaky))
            .as(what)
            .isEqualTo(!EVER_FAILED.isEmpty())
            .isEqualTo(shown.indexOf("FLAKY") >= 0);
        flaky += EVER_FAILED.isEmpty() ? 0 : 1;
      }
    }
    assertThat(flaky).isGreaterThan(100);
  }
}
