package example.lanes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.kafka.Kafka;
import dev.ensuite.helpers.postgres.Postgres;
import dev.ensuite.helpers.redis.Redis;
import dev.ensuite.helpers.spring.Sandbox;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.WebSocket;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.web.server.LocalManagementPort;
import org.springframework.boot.test.web.server.LocalServerPort;
import org.springframework.data.redis.core.StringRedisTemplate;
import org.springframework.kafka.core.KafkaTemplate;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.test.context.TestPropertySource;

/**
 * Random mixes of classes, whose tests each write a mark of their own in every way. No test may
 * find another's mark or miss its own. {@code -Dmarks.seeds=1,2} names the mixes, and {@code
 * -Dmarks.busy=4} runs them beside that many busy loops.
 */
class MarksPropertyTest {
  private static final HttpClient CLIENT = HttpClient.newHttpClient();
  private static final int ROUNDS = 3;
  private static volatile long seed;

  @SpringBootTest(
      classes = Marks.class,
      webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT,
      properties = {
        "marks.r2dbc=r2dbc:postgresql://127.0.0.1:1/production",
        "management.server.port=0",
        "management.server.address=127.0.0.1",
        "management.endpoints.web.exposure.include=mark"
      })
  @Sandbox
  abstract static class Writes {
    static Kafka kafka = new Kafka().topic("marks", 2).catchUpTimeout(Duration.ofMinutes(1));
    Postgres db;
    Redis cache;

    @Autowired Marks marks;
    @Autowired KafkaTemplate<String, String> broker;
    @Autowired StringRedisTemplate redis;
    @Autowired ThreadPoolTaskScheduler executor;
    @LocalServerPort int port;
    @LocalManagementPort int managementPort;

    List<String> ofItsClass() {
      return List.of();
    }

    interface Route {
      void write(String mark) throws Exception;
    }

    Map<String, Route> routes() {
      Map<String, Route> routes = new TreeMap<>();
      routes.put("call", marks::write);
      routes.put("thread", mark -> new Thread(() -> marks.write(mark)).start());
      routes.put(
          "pool",
          mark -> {
            ExecutorService pool = Executors.newFixedThreadPool(2);
            pool.execute(() -> marks.write(mark));
            pool.shutdown();
          });
      routes.put(
          "awaitility",
          mark ->
              await()
                  .atMost(1, TimeUnit.MINUTES)
                  .pollDelay(Duration.ZERO)
                  .until(() -> marks.write(mark), mark::equals));
      routes.put("future", mark -> CompletableFuture.runAsync(() -> marks.write(mark)));
      routes.put("common-pool", mark -> ForkJoinPool.commonPool().execute(() -> marks.write(mark)));
      routes.put(
          "stream",
          mark ->
              Stream.of("", "", mark, "").parallel().filter(mark::equals).forEach(marks::write));
      routes.put("http", mark -> get(port + "/mark/" + mark));
      routes.put("management", mark -> get(managementPort + "/actuator/mark/" + mark));
      routes.put(
          "websocket",
          mark ->
              CLIENT
                  .newWebSocketBuilder()
                  .buildAsync(
                      URI.create("ws://127.0.0.1:" + port + "/socket"), new WebSocket.Listener() {})
                  .thenCompose(socket -> socket.sendText(mark, true))
                  .thenCompose(socket -> socket.sendClose(WebSocket.NORMAL_CLOSURE, ""))
                  .get());
      routes.put("r2dbc", marks::writeReactively);
      routes.put("scheduler", marks.forTheScheduler::add);
      routes.put("outbox", marks::toOutbox);
      routes.put("job", marks::queue);
      routes.put("kafka", mark -> broker.send("marks", mark, mark));
      routes.put("redis", mark -> redis.convertAndSend("marks", mark));
      return routes;
    }

    private static void get(String portAndPath) throws Exception {
      HttpRequest request =
          HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + portAndPath)).build();
      assertThat(CLIENT.send(request, HttpResponse.BodyHandlers.discarding()).statusCode())
          .isEqualTo(200);
    }

    @RepeatedTest(ROUNDS)
    void test(TestScope t) throws Exception {
      String own = t.path().replaceAll("\\W", "");
      Random random = new Random(seed + own.hashCode());
      List<Map.Entry<String, Route>> routes = new ArrayList<>(routes().entrySet());
      Collections.shuffle(routes, random);
      List<String> expected = new ArrayList<>(ofItsClass());
      assertThat(marks.all()).containsExactlyInAnyOrderElementsOf(expected);

      for (Map.Entry<String, Route> route : routes) {
        expected.add(own + "-" + route.getKey());
        route.getValue().write(own + "-" + route.getKey());
      }
      await()
          .atMost(1, TimeUnit.MINUTES)
          .pollInterval(Duration.ofMillis(10))
          .untilAsserted(() -> assertThat(marks.all()).containsAll(expected));

      assertThat(marks.all()).containsExactlyInAnyOrderElementsOf(expected);
      assertThat(marks.errors).isEmpty();
      // It waits for neither of these.
      broker.send("marks", own + "-left").get();
      executor.schedule(
          () -> marks.write(own + "-late"), Instant.now().plusMillis(random.nextInt(50)));
    }
  }

  static class ByDefault extends Writes {}

  @Execution(ExecutionMode.SAME_THREAD)
  static class Serial extends Writes {}

  @Execution(ExecutionMode.CONCURRENT)
  static class Parallel extends Writes {}

  @Sandbox(shared = true)
  static class Shared extends Writes {}

  @DirtiesContext
  static class Dirtying extends Writes {}

  @Execution(ExecutionMode.CONCURRENT)
  static class SetUp extends Writes {
    @BeforeAll
    static void write(@Autowired Marks marks, @Autowired KafkaTemplate<String, String> broker)
        throws Exception {
      marks.write("the class's");
      broker.send("marks", "the class's, heard").get();
    }

    @Override
    List<String> ofItsClass() {
      return List.of("the class's", "the class's, heard");
    }
  }

  @Execution(ExecutionMode.SAME_THREAD)
  static class SerialSetUp extends SetUp {}

  @TestInstance(TestInstance.Lifecycle.PER_CLASS)
  static class OneInstance extends SetUp {}

  @TestPropertySource(
      properties = {
        "spring.main.web-application-type=reactive",
        "spring.autoconfigure.exclude=org.springframework.boot.tomcat.autoconfigure.reactive.TomcatReactiveWebServerAutoConfiguration,org.springframework.boot.tomcat.autoconfigure.actuate.web.server.TomcatReactiveManagementContextAutoConfiguration"
      })
  static class WebFlux extends Writes {
    @Override
    Map<String, Route> routes() {
      Map<String, Route> routes = super.routes();
      routes.remove("websocket");
      return routes;
    }
  }

  static Stream<Long> seeds() {
    return Stream.of(System.getProperty("marks.seeds", "1").split(",")).map(Long::valueOf);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void eachTestFindsItsOwnMarksAndNoOthers(long mix) {
    seed = mix;
    Random random = new Random(Long.hashCode(mix * 0x9E3779B97F4A7C15L));
    List<Class<?>> classes =
        new ArrayList<>(
            List.of(
                ByDefault.class,
                Serial.class,
                Parallel.class,
                Shared.class,
                Dirtying.class,
                SetUp.class,
                SerialSetUp.class,
                OneInstance.class,
                WebFlux.class));
    Collections.shuffle(classes, random);
    String parallel = "junit.jupiter.execution.parallel.";
    Map<String, String> settings =
        Map.of(
            parallel + "enabled",
            "true",
            parallel + "mode.default",
            random.nextBoolean() ? "concurrent" : "same_thread",
            parallel + "mode.classes.default",
            random.nextInt(4) > 0 ? "concurrent" : "same_thread",
            parallel + "config.strategy",
            "fixed",
            parallel + "config.fixed.parallelism",
            String.valueOf(3 + random.nextInt(4)),
            "ensuite.sandbox.lanes",
            String.valueOf(2 + random.nextInt(2)));
    AtomicBoolean running = new AtomicBoolean(true);
    for (int i = 0; i < Integer.getInteger("marks.busy", 0); i++) {
      new Thread(
              () -> {
                while (running.get()) {
                  Thread.onSpinWait();
                }
              })
          .start();
    }

    try {
      assertThat(Run.of(settings, classes))
          .as("%s with %s", classes, settings)
          .isEqualTo(new Run(ROUNDS * classes.size(), Map.of()));
    } finally {
      running.set(false);
    }
  }
}
