package dev.ensuite.helpers.spring.bare;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.http.HttpMock;
import dev.ensuite.helpers.http.Reply;
import dev.ensuite.helpers.postgres.Postgres;
import dev.ensuite.helpers.redis.Redis;
import dev.ensuite.helpers.spring.Launch;
import dev.ensuite.helpers.spring.Peer;
import dev.ensuite.helpers.spring.Sandbox;
import java.util.Map;
import java.util.concurrent.CyclicBarrier;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.test.context.DynamicPropertyRegistry;
import org.springframework.test.context.DynamicPropertySource;
import org.springframework.web.client.RestClient;
import redis.clients.jedis.Jedis;

/** What a class does before its tests, and where that goes. */
class ClassSetUpTest {
  @BeforeEach
  void forget() {
    Small.STARTS.set(0);
  }

  static class StartsAPeer extends Small.Tests {
    static String peer;
    private final String injected;

    StartsAPeer(@Value("${peer}") String injected) {
      this.injected = injected;
    }

    @BeforeAll
    static void start() {
      assertThat(Small.STARTS).hasValue(0);
      peer = "started";
    }

    @DynamicPropertySource
    static void point(DynamicPropertyRegistry properties) {
      properties.add("peer", () -> peer);
    }

    @RepeatedTest(2)
    void test() {
      assertThat(injected).isEqualTo("started");
      addsOnlyItsOwn();
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 4})
  void itComesBeforeTheStartEvenWithConstructorInjection(int parallelism) throws Exception {
    Launch.of(parallelism, StartsAPeer.class).assertPasses(2);
  }

  static class Writes extends Small.Tests {
    static final CyclicBarrier BOTH = new CyclicBarrier(2);
    static Redis cache;

    @Peer("prices.url")
    static HttpMock prices;

    static int id;

    @BeforeAll
    static void write(TestScope t, @Autowired Small small) {
      id = small.add("class");
      prices.server(t).route("GET", "/v1", Reply.text(200, "the class's"));
      try (Jedis redis = new Jedis(cache.uri(t))) {
        redis.rpush("list", "class");
      }
    }

    @AfterAll
    static void findsThemAgain(@Autowired Small small) {
      assertThat(small.items()).containsExactly("class");
    }

    @RepeatedTest(4)
    void test(TestScope t, @Value("${prices.url}") String url) throws Exception {
      meet(BOTH);
      addsOnlyItsOwn("class");

      assertThat(db.changes(t).inserted("item")).hasSize(id);
      assertThat(RestClient.create().get().uri(url).retrieve().body(String.class))
          .isEqualTo("the class's");
      try (Jedis redis = new Jedis(cache.uri(t))) {
        assertThat(redis.rpush("list", "own")).isEqualTo(2);
      }
    }
  }

  static class WritesNothing extends Small.Tests {
    Redis cache;

    @Peer("prices.url")
    HttpMock prices;

    @RepeatedTest(4)
    void test(TestScope t) {
      addsOnlyItsOwn();
      try (Jedis redis = new Jedis(cache.uri(t))) {
        assertThat(redis.keys("*")).isEmpty();
      }
    }
  }

  @Test
  void itsWritesReachItsTestsOnEveryLaneAndNoOthers() throws Exception {
    assertThat(Launch.of(4, Writes.class, WritesNothing.class).assertPasses(8).output())
        .doesNotContain("Ensuite warning");
  }

  static class MakesATable extends Small.Tests {
    static final CyclicBarrier BOTH = new CyclicBarrier(2);

    @BeforeAll
    static void make(@Autowired Small small) {
      small.sql().execute("CREATE TABLE more AS SELECT 1 AS one");
    }

    @RepeatedTest(2)
    void test() throws Exception {
      meet(BOTH);

      assertThat(small.sql().update("DELETE FROM more")).isOne();
    }
  }

  @Test
  void soDoesItsSchema() throws Exception {
    Launch.of(4, MakesATable.class, LanesTest.Plain.class).assertPasses(8);
  }

  static class KeepsABean extends Small.Tests {
    static Small kept;

    @BeforeAll
    static void keep(@Autowired Small small) {
      kept = small;
      kept.add("class");
    }

    @RepeatedTest(6)
    void test() {
      assertThat(small).isSameAs(kept);
      addsOnlyItsOwn("class");
    }
  }

  /** Makes a second lane, which the other class must not use. */
  static class Widens extends Small.Tests {
    static final CyclicBarrier BOTH = new CyclicBarrier(2);

    @RepeatedTest(2)
    void test() throws Exception {
      meet(BOTH);
      addsOnlyItsOwn();
    }
  }

  @Test
  void aClassThatKeepsABeanKeepsToItsLane() throws Exception {
    Launch.of(8, Widens.class, KeepsABean.class).assertPasses(8);
  }

  @TestInstance(TestInstance.Lifecycle.PER_CLASS)
  static class OneInstance extends Small.Tests {
    final CyclicBarrier both = new CyclicBarrier(2);

    @BeforeAll
    void write() {
      small.add("class");
    }

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    void one() throws Exception {
      addsOnlyItsOwn("class");
      meet(both);
    }

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    void other() throws Exception {
      one();
    }
  }

  @Test
  void testsThatRunAtOnceOnOneInstanceShareItsLane() throws Exception {
    Launch.of(4, OneInstance.class).assertPasses(2);

    assertThat(Small.STARTS).hasValue(1);
  }

  /** It knows nothing of Spring. */
  abstract static class Contract {
    abstract void use();

    @Nested
    class Inside {
      @RepeatedTest(2)
      void test() {
        use();
      }
    }
  }

  @SpringBootTest(classes = Small.class)
  @Sandbox
  static class Fulfils extends Contract {
    Postgres db;
    @Autowired Small small;

    @Override
    void use() {
      assertThat(small.add("own")).isOne();
    }
  }

  static class Nests extends Small.Tests {
    @BeforeAll
    static void write(@Autowired Small small) {
      small.add("outer");
    }

    @Nested
    @Execution(ExecutionMode.SAME_THREAD)
    class Inside {
      @BeforeAll
      static void write(@Autowired Small small) {
        small.add("inner");
      }

      @RepeatedTest(3)
      @Execution(ExecutionMode.CONCURRENT)
      void test() {
        addsOnlyItsOwn("outer", "inner");
      }
    }
  }

  static class NestsAgain extends Nests {}

  @ParameterizedTest
  @ValueSource(ints = {1, 4})
  void nestedClassesWorkWhenInherited(int parallelism) throws Exception {
    Launch.of(parallelism, Nests.class, NestsAgain.class).assertPasses(6);
  }

  /** Spring 7 injects the outer instance from the nested class's context, which is empty here. */
  @ParameterizedTest
  @ValueSource(ints = {1, 4})
  void alsoFromABaseClassThatHasNoConfiguration(int parallelism) throws Exception {
    Launch.of(
            parallelism, Map.of("spring.test.extension.context.scope", "test_class"), Fulfils.class)
        .assertPasses(2);
  }
}
