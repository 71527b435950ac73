package dev.ensuite.helpers.spring.notes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.post;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.status;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.http.Reply;
import dev.ensuite.helpers.spring.Launch;
import dev.ensuite.helpers.spring.Sandbox;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import javax.sql.DataSource;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.web.client.TestRestTemplate;
import org.springframework.boot.test.web.server.LocalServerPort;
import org.springframework.cache.CacheManager;
import org.springframework.context.ApplicationContext;
import org.springframework.core.task.AsyncTaskExecutor;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.test.context.TestPropertySource;
import org.springframework.test.web.reactive.server.WebTestClient;
import org.springframework.test.web.servlet.MockMvc;
import redis.clients.jedis.Jedis;

/** Each way that a test's work can take ends at that test's state. */
class TracingTest {
  static class Ways extends Web {
    @LocalServerPort int port;
    @Autowired MockMvc mvc;
    @Autowired TestRestTemplate rest;
    @Autowired WebTestClient reactive;
    @Autowired Prices client;
    @Autowired ApplicationContext context;

    final String own = UUID.randomUUID().toString();

    private void assertOwn() throws InterruptedException {
      Thread.sleep(30); // lets the others write
      assertAdded(own);
      assertThat(notes.commits()).containsExactly("started", own);
    }

    @RepeatedTest(3)
    void aBean() throws Exception {
      notes.add(own);
      assertOwn();
    }

    @RepeatedTest(3)
    void mockMvc() throws Exception {
      mvc.perform(post("/plain").param("text", own)).andExpect(status().isOk());
      assertOwn();
    }

    @ParameterizedTest
    @ValueSource(strings = {"plain", "callable", "future", "container", "moved", "plain"})
    void anyClient(String path) throws Exception {
      assertThat(
              send("POST", "http://localhost:" + port + "/" + path + "?text=" + own).statusCode())
          .isEqualTo(200);
      assertOwn();
    }

    @RepeatedTest(3)
    void testRestTemplate() throws Exception {
      rest.postForLocation("/plain?text=" + own, null);
      assertOwn();
    }

    @RepeatedTest(3)
    void webTestClient() throws Exception {
      reactive.post().uri("/plain?text=" + own).exchange().expectStatus().isOk();
      assertOwn();
    }

    @RepeatedTest(3)
    void async() throws Exception {
      notes.addLater(own).get();
      assertOwn();
    }

    @RepeatedTest(3)
    void bootsExecutor() throws Exception {
      context
          .getBean("applicationTaskExecutor", AsyncTaskExecutor.class)
          .submit(() -> notes.add(own))
          .get();
      assertOwn();
    }

    @RepeatedTest(3)
    void aThreadOfItsOwn() throws Exception {
      Thread thread = new Thread(() -> notes.add(own));
      thread.start();
      thread.join();
      assertOwn();
    }

    @RepeatedTest(3)
    void peers(TestScope t) throws Exception {
      prices.server(t).route("GET", "/v1/price", Reply.text(200, own));

      assertThat(client.ask()).containsExactly(own, own, own);
      assertThat(send("GET", "http://localhost:" + port + "/prices").body())
          .isEqualTo(own + " " + own + " " + own);
      assertThat(prices.server(t).requests()).hasSize(6);
    }

    @RepeatedTest(4)
    void memory(TestScope t) throws Exception {
      long id = notes.add(own);
      assertThat(notes.text(0)).isEqualTo("migrated");
      assertThat(context.getBean(CacheManager.class).getCache("latest").getNativeCache())
          .as("a final method")
          .isNotNull();
      assertThat(List.of(notes.text(id), notes.latest())).containsOnly(own);
      assertOwn();

      new JdbcTemplate(db.dataSource(t)).update("UPDATE note SET text = 'behind its back'");

      assertThat(List.of(notes.text(id), notes.latest())).as("the caches are on").containsOnly(own);
      notes.rename(0, own);
      assertThat(notes.text(0)).isEqualTo(own);
    }

    @RepeatedTest(3)
    void theHelpersReachTheSameState(TestScope t) {
      notes.add(own);

      assertThat(
              new JdbcTemplate(db.dataSource(t))
                  .queryForList("SELECT text FROM note", String.class))
          .containsExactlyInAnyOrder("migrated", "started", own);
      try (Jedis jedis = new Jedis(cache.uri(t))) {
        assertThat(jedis.lrange("committed", 0, -1)).containsExactly("started", own);
      }
    }
  }

  static class WaysAgain extends Ways {
    @Test
    void aPoolOfItsOwn() throws Exception {
      ExecutorService pool = Executors.newFixedThreadPool(2);
      pool.submit(() -> notes.add(own)).get();
      pool.shutdown();
      assertAdded(own);
    }

    @Test
    void theCommonPool() {
      CompletableFuture.runAsync(() -> notes.add(own)).join();
      assertAdded(own);
    }
  }

  @Sandbox(shared = true)
  static class Shared extends Ways {}

  @Sandbox(shared = true)
  static class SharedAgain extends Ways {
    @RepeatedTest(3)
    void aWrappedTask(TestScope t) {
      CompletableFuture.runAsync(t.context().wrap((Runnable) () -> notes.add(own))).join();
      assertAdded(own);
    }
  }

  @TestPropertySource(properties = "spring.threads.virtual.enabled=true")
  static class Virtual extends Shared {}

  @ParameterizedTest
  @ValueSource(ints = {1, 8})
  void eachWorksInALane(int parallelism) throws Exception {
    Notes.STARTS.set(0);

    Launch run =
        Launch.of(parallelism, Map.of("ensuite.sandbox.lanes", "2"), Ways.class, WaysAgain.class);

    assertThat(run.assertPasses(76).output()).doesNotContain("Ensuite warning");
    assertThat(Notes.STARTS).hasValueBetween(1, Math.min(parallelism, 2));
  }

  @Test
  void twoSharedClassesHaveOneApplication() throws Exception {
    Notes.STARTS.set(0);

    Launch run = Launch.of(8, Shared.class, SharedAgain.class).assertPasses(77);

    assertThat(Notes.STARTS).hasValue(1);
    assertThat(run.output()).doesNotContain("Ensuite warning");
  }

  @Test
  @EnabledForJreRange(min = JRE.JAVA_21)
  void virtualThreads() throws Exception {
    Launch.of(8, Virtual.class).assertPasses(37);
  }

  @Sandbox(shared = true)
  static class Crowd extends Web {
    static final CountDownLatch ALL = new CountDownLatch(64);

    @Autowired DataSource pool;

    @RepeatedTest(64)
    void eachWantsItsWholePool(TestScope t) throws Exception {
      notes.add(t.name());
      ALL.countDown();
      assertThat(ALL.await(2, TimeUnit.MINUTES)).isTrue();

      List<Future<?>> calls = new ArrayList<>();
      for (int i = 0; i < 10; i++) {
        calls.add(t.async(() -> new JdbcTemplate(pool).execute("SELECT pg_sleep(0.5)")));
      }
      for (Future<?> call : calls) {
        call.get();
      }

      assertAdded(t.name());
    }
  }

  @Test
  @org.junit.jupiter.api.Tag("crowd")
  void sixtyFourAtOnceStayWithinTheServersConnections() throws Exception {
    Launch.of(64, Crowd.class).assertPasses(64);
  }
}
