package dev.ensuite.helpers.spring.bare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.postgres.Postgres;
import dev.ensuite.helpers.spring.Launch;
import dev.ensuite.helpers.spring.Sandbox;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.web.server.LocalServerPort;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.web.client.RestClient;

/** Work on a shared context that no test asked for, or that cannot be traced. */
class StrayWorkTest {
  @EnableScheduling
  static class Beats {
    final BlockingQueue<CompletableFuture<Integer>> wanted = new LinkedBlockingQueue<>();
    @Autowired JdbcTemplate jdbc;

    @Scheduled(fixedDelay = 5)
    void beat() {
      CompletableFuture<Integer> result = wanted.poll();
      try {
        if (result != null) {
          result.complete(jdbc.update("INSERT INTO note SELECT max(id) + 1, 'beat' FROM note"));
        }
      } catch (RuntimeException refused) {
        result.completeExceptionally(refused);
      }
    }
  }

  @SpringBootTest
  @Import(Beats.class)
  @Sandbox(shared = true)
  abstract static class Base {
    Postgres db;
    @Autowired Beats beats;
    @Autowired JdbcTemplate jdbc;

    CompletableFuture<Integer> beat() {
      CompletableFuture<Integer> result = new CompletableFuture<>();
      beats.wanted.add(result);
      return result;
    }

    List<String> texts() {
      return jdbc.queryForList("SELECT text FROM note ORDER BY id", String.class);
    }
  }

  @Isolated
  static class Alone extends Base {
    @RepeatedTest(2)
    void ownsTheScheduler() throws Exception {
      beat().get();
      assertThat(texts()).containsExactly("migrated", "beat");
    }
  }

  static class Beside extends Base {
    @RepeatedTest(2)
    void isNotTouched() {
      assertThat(beat().join()).isOne();
      assertThat(texts()).containsExactly("migrated");
    }

    @Test
    void countsOnTheScheduler() {
      beat().join();
      assertThat(texts()).contains("beat");
    }
  }

  @Test
  void aSchedulerWorksForATestThatRunsAloneAndGoesOnUnseenAmongOthers() throws Exception {
    Launch run = Launch.of(4, Alone.class, Beside.class);

    assertThat(run.summary().getTestsSucceededCount()).isEqualTo(4);
    assertThat(run.failures())
        .singleElement()
        .asString()
        .contains("countsOnTheScheduler", "background work", "leave out shared = true");
  }

  static class OwnThreads extends Base {
    int add() {
      return jdbc.update("INSERT INTO note VALUES (1, 'own')");
    }

    @RepeatedTest(2)
    void aThread() throws Exception {
      Thread thread = new Thread(this::add);
      thread.start();
      thread.join();

      await().until(this::texts, List.of("migrated", "own")::equals);
    }

    /** A race test that takes any exception for a lost race. */
    @Test
    void aPool() throws Exception {
      ExecutorService pool = Executors.newFixedThreadPool(2);
      pool.invokeAll(List.of(this::add, this::add));
      pool.shutdown();

      assertThat(texts()).hasSizeLessThan(3);
    }
  }

  @Test
  void aTestWhoseThreadIsRefusedFailsAndIsToldTheMend() throws Exception {
    Launch run = Launch.of(4, OwnThreads.class);

    assertThat(run.summary().getTestsSucceededCount()).isEqualTo(2);
    assertThat(run.failures())
        .singleElement()
        .asString()
        .contains("aPool", "cannot trace", "t.async");
  }

  /** Each run of the method has the same code, and the first leaves some of it behind. */
  static class Outlived extends Base {
    static final CountDownLatch SECOND_BEGAN = new CountDownLatch(1);
    static final CountDownLatch FIRST_ENDED = new CountDownLatch(1);
    static final CompletableFuture<List<Future<Integer>>> LATE = new CompletableFuture<>();

    @RepeatedTest(2)
    void test(RepetitionInfo run, TestScope t) throws Exception {
      Callable<Integer> delete =
          () -> FIRST_ENDED.await(1, TimeUnit.MINUTES) ? jdbc.update("DELETE FROM note") : 0;
      if (run.getCurrentRepetition() == 1) {
        assertThat(SECOND_BEGAN.await(1, TimeUnit.MINUTES)).isTrue();
        t.cleanupLast(FIRST_ENDED::countDown);
        FutureTask<Integer> onAThread = new FutureTask<>(delete);
        new Thread(onAThread).start();
        ExecutorService pool = Executors.newSingleThreadExecutor();
        LATE.complete(List.of(onAThread, pool.submit(delete)));
        pool.shutdown();
        return;
      }
      SECOND_BEGAN.countDown();

      assertThatThrownBy(LATE.get().get(0)::get).hasStackTraceContaining("which has ended");
      assertThatThrownBy(LATE.get().get(1)::get).hasStackTraceContaining("cannot trace");
      assertThat(texts()).containsExactly("migrated");
    }
  }

  @Test
  void workThatOutlivesItsTestReachesNoOther() throws Exception {
    Launch.of(4, Outlived.class).assertPasses(2);
  }

  @SpringBootTest(
      webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT,
      properties = "spring.main.web-application-type=reactive")
  @Import(Reactive.Routes.class)
  @Sandbox(shared = true)
  static class Reactive {
    static class Routes {
      @Bean
      org.springframework.web.reactive.function.server.RouterFunction<?> routes(JdbcTemplate jdbc) {
        return org.springframework.web.reactive.function.server.RouterFunctions.route()
            .DELETE(
                "/",
                request ->
                    org.springframework.web.reactive.function.server.ServerResponse.ok()
                        .bodyValue("" + jdbc.update("DELETE FROM note")))
            .build();
      }
    }

    Postgres db;
    @LocalServerPort int port;

    @RepeatedTest(2)
    void test() {
      assertThat(
              RestClient.create()
                  .delete()
                  .uri("http://localhost:" + port)
                  .retrieve()
                  .body(String.class))
          .isEqualTo("1");
    }
  }

  @SpringBootTest(
      properties = {
        "spring.autoconfigure.exclude=",
        "spring.r2dbc.url=r2dbc:postgresql://127.0.0.1:${decoy.port}/notes"
      })
  @Sandbox(shared = true)
  static class R2dbc {
    Postgres db;
    @Autowired io.r2dbc.spi.ConnectionFactory connections;

    @RepeatedTest(2)
    void test() {
      assertThat(
              org.springframework.r2dbc.core.DatabaseClient.create(connections)
                  .sql("DELETE FROM note")
                  .fetch()
                  .rowsUpdated()
                  .block())
          .isOne();
    }
  }

  @Test
  void reactiveStacksGetLanesInstead() throws Exception {
    Launch.of(4, Reactive.class, R2dbc.class).assertPasses(4);
  }
}
