package dev.ensuite.helpers.spring.bare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ensuite.helpers.postgres.Postgres;
import dev.ensuite.helpers.spring.Launch;
import dev.ensuite.helpers.spring.Sandbox;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.parallel.Isolated;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.web.server.LocalServerPort;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.core.task.AsyncTaskExecutor;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.web.client.RestClient;

/** Work that no test asked for, or that outlives its test. */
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
          result.complete(jdbc.update("INSERT INTO note VALUES (1, 'beat')"));
        }
      } catch (RuntimeException refused) {
        result.completeExceptionally(refused);
      }
    }
  }

  @SpringBootTest
  @Import(Beats.class)
  @Sandbox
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
      assertThatThrownBy(beat()::get).hasStackTraceContaining("cannot trace");
      assertThat(texts()).containsExactly("migrated");
    }

    @Test
    void countsOnTheScheduler() {
      beat().exceptionally(logged -> 0).join();
      assertThat(texts()).contains("beat");
    }
  }

  @Test
  void aSchedulerWorksForATestThatRunsAloneAndIsRefusedAmongOthers() throws Exception {
    Launch run = Launch.of(4, Alone.class, Beside.class);

    assertThat(run.summary().getTestsSucceededCount()).isEqualTo(4);
    assertThat(run.failures())
        .singleElement()
        .asString()
        .contains("countsOnTheScheduler", "cannot trace", "scheduling-1", "@Isolated");
  }

  @TestMethodOrder(MethodOrderer.MethodName.class)
  static class Outlived extends Base {
    static final CountDownLatch NEXT = new CountDownLatch(1);
    static Future<Integer> late;

    @Test
    void first(@Autowired @Qualifier("applicationTaskExecutor") AsyncTaskExecutor executor) {
      late =
          executor.submit(
              () -> {
                NEXT.await();
                return jdbc.update("DELETE FROM note");
              });
      assertThat(late).isNotDone();
    }

    @Test
    void second() {
      NEXT.countDown();
      assertThatThrownBy(late::get).hasStackTraceContaining("first, which has ended");
      assertThat(texts()).containsExactly("migrated");
    }
  }

  @Test
  void workThatOutlivesItsTestReachesNoOther() throws Exception {
    Launch.of(1, Outlived.class).assertPasses(2);
  }

  @SpringBootTest(
      webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT,
      properties = "spring.main.web-application-type=reactive")
  @Import(Reactive.Routes.class)
  @Sandbox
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
  @Sandbox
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
  void reactiveStacksWorkSeriallyAndAreRefusedInParallel() throws Exception {
    Launch.of(1, Reactive.class, R2dbc.class).assertPasses(4);

    assertThat(Launch.of(4, Reactive.class, R2dbc.class).failures())
        .hasSize(4)
        .allMatch(failure -> failure.matches(".*through (WebFlux|R2DBC).*"));
  }
}
