package dev.ensuite;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The order of suites and tests, the cap, locks and the guard on fields. */
class ParallelismTest {
  static volatile CountDownLatch together;

  @TestSuite(parallel = true)
  static class Left {
    void testMeets(TestScope t) throws InterruptedException {
      assertThat(t.parent().orElseThrow().isParallel()).isTrue();
      Trace.add("side by side");
      Trace.meet(together);
    }
  }

  static class Right extends Left {}

  static class Serial {
    @Test(parallel = true)
    void a() {
      Trace.add("parallel test");
    }

    @Test
    void b() {
      Trace.add("serial test");
    }
  }

  @Spec
  void serialGoesBeforeParallel() {
    together = new CountDownLatch(2);
    Launch.run(Left.class, Serial.class, Right.class).assertPassed();
    assertThat(Trace.lines())
        .containsExactly("serial test", "parallel test", "side by side", "side by side");
  }

  @TestSuite
  static class Plain {
    void testMeets(TestScope t) throws InterruptedException {
      assertThat(List.of(t.isParallel(), t.runsAlone())).containsOnly(false);
      Trace.meet(together);
    }
  }

  static class OtherPlain extends Plain {}

  @Spec
  void parallelSuitesPutsAllSuitesSideBySide() {
    together = new CountDownLatch(2);
    Launch.of(Plain.class, OtherPlain.class).with("parallel-suites", true).run().assertPassed();
  }

  @TestSuite
  static class Wide {
    static final AtomicInteger RUNNING = new AtomicInteger();
    static final AtomicInteger PEAK = new AtomicInteger();
    static final Set<Thread> THREADS = ConcurrentHashMap.newKeySet();

    void testTree(TestGroup t) {
      for (int i = 0; i < 200; i++) {
        t.parallelGroup(
            "group",
            g ->
                g.parallel(
                    "leaf",
                    s -> {
                      THREADS.add(Thread.currentThread());
                      PEAK.accumulateAndGet(RUNNING.incrementAndGet(), Math::max);
                      Trace.meet(together);
                      Thread.sleep(1);
                      RUNNING.decrementAndGet();
                    }));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 16})
  void theCapIsReachedAndNeverPassedWithFewThreads(int cap) {
    together = new CountDownLatch(cap);
    Wide.PEAK.set(0);
    Wide.THREADS.clear();
    Launch.of(Wide.class).with("parallelism", cap).run().assertPassed();
    assertThat(Wide.PEAK).hasValue(cap);
    assertThat(Wide.THREADS).hasSizeLessThanOrEqualTo(3 * cap);
  }

  @TestSuite(parallel = true)
  static class Waits {
    @Test(locks = "printer")
    void a() throws InterruptedException {
      Trace.meet(together);
    }

    @Test(locks = "printer")
    void b() {
      assertThat(together.getCount()).isZero();
    }

    @Test
    void c() throws InterruptedException {
      Trace.meet(together);
    }

    @Test(exclusive = true)
    void d(TestScope t) {
      t.setProperty("parallelism.test", "allowed");
    }
  }

  @Spec
  void aTestThatWaitsForALockHoldsNoSlot() {
    together = new CountDownLatch(2);
    Launch.of(Waits.class).with("parallelism", 2).run().assertPassed();
  }

  @TestSuite(parallel = true)
  static class Races implements BeforeTest, AfterTest {
    String user;
    volatile int meant;
    long untouched = 1000;

    @Override
    public Context beforeTest(Context ctx, TestScope t) {
      user = t.name();
      meant++;
      return ctx;
    }

    @Override
    public void afterTest(Context ctx, TestScope t) {
      user = null;
    }

    void testA() {}

    void testB() {}
  }

  @TestSuite
  static class TakesTurns extends Races {}

  @Spec
  void aFieldReassignedDuringParallelTestsFailsByName() {
    Recording run = Launch.run(Races.class, TakesTurns.class);
    assertThat(run.failure("Races/(suite)"))
        .hasMessageStartingWith("The field Races.user was reassigned")
        .hasMessageContaining("context");
    assertThat(run.outcomes()).filteredOn(line -> line.endsWith("FAILED")).hasSize(1);
  }
}
