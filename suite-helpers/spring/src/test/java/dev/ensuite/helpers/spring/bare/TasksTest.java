package dev.ensuite.helpers.spring.bare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.spring.Launch;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Primary;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;

/** What a test leaves running on its lane. */
class TasksTest {
  @TestMethodOrder(MethodOrderer.MethodName.class)
  abstract static class Ordered extends Small.Tests {
    @Autowired ThreadPoolTaskScheduler scheduler;
  }

  static class Delayed extends Ordered {
    static Future<?> write;

    @Test
    void first() {
      write =
          scheduler.schedule(
              () -> scheduler.execute(() -> small.add("late")), Instant.now().plusMillis(200));
      scheduler.schedule(() -> small.add("cancelled"), Instant.now().plusSeconds(2)).cancel(false);
      scheduler.schedule(() -> small.add("next week"), Instant.now().plus(Duration.ofDays(7)));
    }

    @Test
    void second() {
      assertThat(write).isDone();
      addsOnlyItsOwn();
    }
  }

  @Test
  void tasksAreAwaitedBeforeTheLanePassesOn() throws Exception {
    assertThat(Launch.of(1, Delayed.class).assertPasses(2).output())
        .doesNotContain("Ensuite warning");
  }

  static class Worker extends Ordered {
    static final BlockingQueue<String> JOBS = new LinkedBlockingQueue<>();

    /** It hands itself on after each look, and so is a new task each time. */
    private void work() {
      String job = JOBS.poll();
      if (job != null) {
        small.add(job);
      }
      scheduler.schedule(this::work, Instant.now().plusMillis(10));
    }

    @Test
    void first() {
      work();
      scheduler.submit(() -> new CountDownLatch(1).await(1, TimeUnit.HOURS));
      scheduler.scheduleAtFixedRate(small::items, Duration.ofMillis(10));
    }

    @RepeatedTest(3)
    void later(TestScope t) {
      JOBS.add(t.name());

      await().until(small::items, List.of(t.name())::equals);
    }
  }

  @Test
  void anEndlessWorkerIsWaitedForOnceAndWorksForLaterTests() throws Exception {
    assertThat(Launch.of(1, Worker.class).assertPasses(4).output())
        .containsOnlyOnce("still at work")
        .contains("Worker/first gave the application's executors");
  }

  static class OwnThreads extends Ordered {
    static final CountDownLatch NEXT = new CountDownLatch(1);
    static final ExecutorService POOL = Executors.newSingleThreadExecutor();
    static FutureTask<Integer> late;

    @Test
    void first() throws Exception {
      late = new FutureTask<>(() -> NEXT.await(1, TimeUnit.MINUTES) ? small.add("late") : 0);
      new Thread(late).start();

      assertThat(POOL.submit(() -> small.add("own")).get()).isOne();
    }

    @Test
    void second() throws Exception {
      NEXT.countDown();

      assertThatThrownBy(late::get).hasStackTraceContaining("first, which has ended");
      assertThat(POOL.submit(() -> small.add("own")).get()).isOne();
      POOL.shutdown();
    }
  }

  @Test
  void aThreadThatATestLeftIsRefusedAndItsPoolIsNamed() throws Exception {
    assertThat(Launch.of(1, OwnThreads.class).assertPasses(2).output())
        .contains("a pool that OwnThreads/first started");
  }

  static class JdkPools {
    @Bean
    @Primary
    ThreadPoolExecutor fixed() {
      return (ThreadPoolExecutor) Executors.newFixedThreadPool(2);
    }

    @Bean
    ExecutorService timed() {
      return Executors.newScheduledThreadPool(1);
    }

    @Bean
    ExecutorService stealing() {
      return Executors.newWorkStealingPool();
    }
  }

  @Import(JdkPools.class)
  static class OnJdkPools extends Small.Tests {
    @Autowired List<ExecutorService> pools;
    @Autowired ThreadPoolExecutor fixed;

    @RepeatedTest(2)
    void submits() throws Exception {
      assertThat(fixed.getCorePoolSize()).isEqualTo(2);
      for (ExecutorService pool : pools) {
        pool.submit(() -> small.add("in a pool")).get();
      }
      assertThat(small.items()).hasSize(3);
    }
  }

  @Test
  void theJdksOwnPoolsCanBeBeans() throws Exception {
    Launch.of(1, OnJdkPools.class).assertPasses(2);
  }
}
