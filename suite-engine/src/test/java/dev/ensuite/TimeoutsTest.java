package dev.ensuite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeoutException;

/** Deadlines, interrupts and abandoned threads. */
class TimeoutsTest {
  static void hang() throws InterruptedException {
    new CountDownLatch(1).await();
  }

  @TestSuite(timeout = "250ms")
  static class Hangs {
    void testBody(TestScope t) throws InterruptedException {
      Thread own = Thread.currentThread();
      Instant deadline = t.deadline().orElseThrow();
      assertThat(Duration.between(t.stats().start(), deadline))
          .isBetween(Duration.ZERO, Duration.ofSeconds(1));
      t.cleanup(
          () -> {
            Thread.sleep(300);
            assertThat(Thread.currentThread()).isSameAs(own);
            assertThat(t.deadline().orElseThrow()).isAfter(deadline.plusSeconds(60));
            Trace.add("torn down");
          });
      hang();
    }

    void testSwallows() {
      catchThrowable(TimeoutsTest::hang);
    }

    void testTask(TestScope t) {
      t.async(() -> hang());
    }

    void testTree(TestGroup t) {
      t.run("done", s -> {});
      t.group(
          "group",
          g -> {
            g.parallel("stuck", s -> hang());
            g.parallel("queued", s -> {});
          });
      t.run("never", s -> {});
    }

    @Test(timeout = "1m")
    void testLonger() throws InterruptedException {
      Thread.sleep(300);
    }
  }

  @Spec
  void anExpiredTestIsInterruptedAndShowsWhereItWas() {
    Recording run = Launch.of(Hangs.class).with("parallelism", 1).run();
    assertThat(run.outcomes())
        .map(line -> line.substring("Hangs/test".length()))
        .containsExactly(
            "Body FAILED",
            "Longer PASSED",
            "Swallows FAILED",
            "Task FAILED",
            "Tree/done PASSED",
            "Tree/group/stuck FAILED",
            "Tree/group/queued SKIPPED",
            "Tree/(group) FAILED");
    for (String test :
        List.of("testBody", "testSwallows", "testTask", "stuck", "testTree/(group)")) {
      assertThat(run.failure(test))
          .isInstanceOf(TimeoutException.class)
          .hasMessageContaining("timed out after 250ms");
      assertThat(run.failure(test).getStackTrace())
          .anyMatch(frame -> frame.getMethodName().equals("hang"));
    }
    assertThat(Trace.lines()).containsExactly("torn down");
  }

  @TestSuite(parallel = true)
  static class Queues {
    void testHog() throws InterruptedException {
      Thread.sleep(1500);
    }

    @Test(timeout = "1s")
    void testQueued() {}
  }

  @Spec
  void timeInTheQueueDoesNotCount() {
    Launch.of(Queues.class).with("parallelism", 1).run().assertPassed();
  }

  static class SuiteHookHangs {
    Trace.Lasting first = new Trace.Lasting("first");
    BeforeSuite stuck =
        (ctx, t) -> {
          t.cleanup(() -> hang());
          hang();
          return ctx;
        };

    @Test
    void one() {}
  }

  @Spec
  void theSettingBoundsSuiteHooksAndTeardown() {
    Recording run = Launch.of(SuiteHookHangs.class).with("timeout", "300ms").run();
    assertThat(run.failure("(suite)"))
        .hasMessageContaining("timed out after 300ms in beforeSuite of lambda stuck")
        .hasMessageContaining("timed out after 300ms in a cleanup");
    assertThat(Trace.lines()).containsExactly("start first", "stop first");
  }

  @TestSuite
  static class Deaf {
    static final Semaphore RELEASE = new Semaphore(0);
    static final CountDownLatch UNWOUND = new CountDownLatch(1);
    Trace.Lasting helper = new Trace.Lasting("helper");

    @Test(timeout = "250ms", locks = "db")
    void testA(TestGroup t) {
      t.cleanup(() -> Trace.add("outer cleanup"));
      try {
        t.run(
            "deaf",
            s -> {
              Thread own = Thread.currentThread();
              s.cleanup(
                  () ->
                      Trace.add("inner cleanup, same thread: " + (Thread.currentThread() == own)));
              RELEASE.acquireUninterruptibly();
            });
        Trace.add("must not go on");
      } finally {
        UNWOUND.countDown();
      }
    }

    @Test(locks = "db")
    void testB() throws InterruptedException {
      RELEASE.release();
      Trace.await(UNWOUND);
      Trace.add("next test");
    }
  }

  @Spec
  void aBodyThatIgnoresInterruptsIsAbandoned() {
    Recording run = Launch.of(Deaf.class).with("parallelism", 1).run();
    assertThat(run.outcomes())
        .containsExactly(
            "Deaf/testA/deaf FAILED", "Deaf/testA/(group) FAILED", "Deaf/testB PASSED");
    assertThat(run.failure("deaf").getSuppressed()[0])
        .hasMessageContaining("ignored the interrupt for 5s");
    assertThat(Trace.lines())
        .containsExactly(
            "start helper",
            "inner cleanup, same thread: false",
            "outer cleanup",
            "next test",
            "stop helper");
  }

  static class SlowStart {
    static final Key<String> KEY = Key.named("slow");
    static final CountDownLatch MAY_FINISH = new CountDownLatch(1);

    @Test(timeout = "100ms")
    void a(TestScope t) {
      t.shared(
          KEY,
          run -> {
            Trace.await(MAY_FINISH);
            return "ready";
          });
    }

    @Test
    void b(TestScope t) {
      MAY_FINISH.countDown();
      assertThat(t.shared(KEY, run -> "second factory")).isEqualTo("ready");
    }
  }

  @Spec
  void oneTestsTimeoutDoesNotSpoilASharedValue() {
    assertThat(Launch.run(SlowStart.class).outcomes())
        .containsExactly("SlowStart/a FAILED", "SlowStart/b PASSED");
  }
}
