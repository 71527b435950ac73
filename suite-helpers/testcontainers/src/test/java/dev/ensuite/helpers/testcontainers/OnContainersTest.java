package dev.ensuite.helpers.testcontainers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.TestScope;
import dev.ensuite.TestSuite;
import dev.ensuite.helpers.mariadb.MariaDb;
import dev.ensuite.helpers.postgres.Postgres;
import dev.ensuite.helpers.redis.Redis;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.context.TestConfiguration;
import org.springframework.boot.test.util.TestPropertyValues;
import org.springframework.boot.testcontainers.service.connection.ServiceConnection;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.data.redis.core.StringRedisTemplate;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.test.context.ContextConfiguration;
import org.springframework.test.context.DynamicPropertyRegistry;
import org.springframework.test.context.DynamicPropertySource;
import org.springframework.test.context.TestPropertySource;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.JdbcDatabaseContainer;
import org.testcontainers.containers.MySQLContainer;
import org.testcontainers.containers.PostgreSQLContainer;
import org.testcontainers.junit.jupiter.Container;
import org.testcontainers.junit.jupiter.Testcontainers;

/** The sandbox and the helpers on declared containers, whoever runs those. */
@SuppressWarnings({"deprecation", "resource"}) // the classes that both 1.21 and 2 have
class OnContainersTest {
  static final PostgreSQLContainer<?> POSTGRES =
      new PostgreSQLContainer<>("postgres:18").withInitScript("items.sql");
  static final MySQLContainer<?> MYSQL =
      new MySQLContainer<>("mysql:8.4").withInitScript("items.sql");
  static final GenericContainer<?> REDIS = new GenericContainer<>("redis:7").withExposedPorts(6379);

  static Map<String, String> all(int parallelism) {
    String jupiter = "junit.jupiter.execution.parallel.";
    return Map.of(
        "ensuite.sandbox",
        "all",
        jupiter + "enabled",
        String.valueOf(parallelism > 1),
        jupiter + "mode.default",
        "concurrent",
        jupiter + "config.strategy",
        "fixed",
        jupiter + "config.fixed.parallelism",
        String.valueOf(parallelism));
  }

  @BeforeAll
  static void start() throws Exception {
    Stream.of(POSTGRES, MYSQL, REDIS).forEach(GenericContainer::start);
    REDIS.execInContainer("redis-cli", "set", "n", "10");
  }

  /** As a container that is reused must be. */
  @AfterEach
  void eachIsLeftAsItWasFound() throws Exception {
    assertThat(names(StandInTest.sql(POSTGRES))).containsExactly("seed");
    assertThat(names(StandInTest.sql(MYSQL))).containsExactly("seed");
    assertThat(
            StandInTest.sql(POSTGRES)
                .queryForList(
                    "SELECT datname FROM pg_database UNION SELECT rolname FROM pg_roles",
                    String.class))
        .noneMatch(name -> name.startsWith("ensuite_"));
    assertThat(StandInTest.sql(MYSQL).queryForList("SHOW DATABASES", String.class))
        .noneMatch(name -> name.startsWith("ensuite_"));
    assertThat(REDIS.execInContainer("redis-cli", "get", "n").getStdout()).isEqualTo("10\n");
  }

  static List<String> names(JdbcTemplate sql) {
    return sql.queryForList("SELECT name FROM item ORDER BY 1", String.class);
  }

  @EnableAutoConfiguration(
      excludeName = {
        "org.springframework.boot.autoconfigure.kafka.KafkaAutoConfiguration",
        "org.springframework.boot.autoconfigure.data.redis.RedisAutoConfiguration",
        "org.springframework.boot.autoconfigure.data.redis.RedisReactiveAutoConfiguration",
        "org.springframework.boot.autoconfigure.data.redis.RedisRepositoriesAutoConfiguration"
      })
  static class SqlOnly {}

  @SpringBootTest(classes = SqlOnly.class)
  abstract static class Adds {
    @Autowired JdbcTemplate jdbc;

    @RepeatedTest(3)
    void addsOnlyItsOwn() {
      jdbc.update("INSERT INTO item VALUES ('own')");
      assertThat(names(jdbc)).containsExactly("own", "seed");
    }
  }

  static Map<String, String> propertiesOf(JdbcDatabaseContainer<?> container) {
    return Map.of(
        "spring.datasource.url",
        container.getJdbcUrl(),
        "spring.datasource.username",
        container.getUsername(),
        "spring.datasource.password",
        container.getPassword());
  }

  static class ByDynamicProperties extends Adds {
    @DynamicPropertySource
    static void properties(DynamicPropertyRegistry registry) {
      propertiesOf(POSTGRES).forEach((key, value) -> registry.add(key, () -> value));
    }

    @RepeatedTest(2)
    void aConnectionOfItsOwnReachesTheSameCopy() {
      StandInTest.sql(POSTGRES).update("INSERT INTO item VALUES ('direct')");
      assertThat(names(jdbc)).containsExactly("direct", "seed");
    }
  }

  @ContextConfiguration(initializers = ByInitializer.Names.class)
  static class ByInitializer extends Adds {
    static class Names implements ApplicationContextInitializer<ConfigurableApplicationContext> {
      @Override
      public void initialize(ConfigurableApplicationContext context) {
        TestPropertyValues.of(propertiesOf(MYSQL)).applyTo(context);
      }
    }

    @RepeatedTest(2)
    void aConnectionOfItsOwnReachesTheSameCopy() {
      StandInTest.sql(MYSQL).update("INSERT INTO item VALUES ('direct')");
      assertThat(names(jdbc)).containsExactly("direct", "seed");
    }
  }

  @Testcontainers
  static class ByField extends Adds {
    @Container @ServiceConnection
    static PostgreSQLContainer<?> own =
        new PostgreSQLContainer<>("postgres:18").withInitScript("items.sql");
  }

  @Import(ByBean.Beans.class)
  static class ByBean extends Adds {
    @TestConfiguration(proxyBeanMethods = false)
    static class Beans {
      @Bean
      @ServiceConnection
      PostgreSQLContainer<?> postgres() {
        return new PostgreSQLContainer<>("postgres:18").withInitScript("items.sql");
      }
    }
  }

  @TestPropertySource(
      properties = "spring.datasource.url=jdbc:tc:postgresql:18:///db?TC_INITSCRIPT=items.sql")
  static class ByUrl extends Adds {}

  @EnableAutoConfiguration(
      excludeName = "org.springframework.boot.autoconfigure.kafka.KafkaAutoConfiguration")
  static class WithRedis {}

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void eachStyleIsIsolated(int parallelism) {
    Launch run =
        Launch.of(
                all(parallelism),
                ByDynamicProperties.class,
                ByInitializer.class,
                ByField.class,
                ByBean.class,
                ByUrl.class)
            .assertPasses(19);
    assertThat(run.output())
        .containsOnlyOnce("the container postgres:18 holds a copy")
        .doesNotContain("is left as it is", "Ensuite warning");
  }

  @Test
  void redisIsRestoredInPlace() {
    assertThat(Launch.of(all(3), Counts.class).assertPasses(3).output())
        .contains("the container redis:7 is restored after each test");
  }

  @SpringBootTest(classes = WithRedis.class)
  static class Counts {
    @DynamicPropertySource
    static void properties(DynamicPropertyRegistry registry) {
      ByDynamicProperties.properties(registry);
      registry.add("spring.data.redis.port", REDIS::getFirstMappedPort);
    }

    @RepeatedTest(3)
    void fromWhatTheContainerHad(@Autowired StringRedisTemplate redis) throws Exception {
      assertThat(redis.opsForValue().increment("n")).isEqualTo(11);
      assertThat(REDIS.execInContainer("redis-cli", "incr", "n").getStdout()).isEqualTo("12\n");
    }
  }

  static class TwoAtOnce extends ByDynamicProperties {
    static final CyclicBarrier BOTH = new CyclicBarrier(2);

    @RepeatedTest(2)
    void meet() throws Exception {
      jdbc.update("INSERT INTO item VALUES ('own')");
      BOTH.await(1, TimeUnit.MINUTES);
      assertThat(names(StandInTest.sql(POSTGRES))).containsExactly("own", "seed");
    }
  }

  @Test
  void oneContainerHoldsSeveralLanes() {
    Launch.of(all(3), TwoAtOnce.class).assertPasses(7);
  }

  @Testcontainers
  @SpringBootTest(classes = WithRedis.class)
  static class Locked {
    @Container
    static GenericContainer<?> redis =
        new GenericContainer<>("redis:7")
            .withExposedPorts(6379)
            .withCommand("redis-server", "--rename-command", "CONFIG", "hidden");

    @DynamicPropertySource
    static void properties(DynamicPropertyRegistry registry) {
      ByDynamicProperties.properties(registry);
      registry.add("spring.data.redis.port", redis::getFirstMappedPort);
    }

    @Test
    void test(@Autowired StringRedisTemplate template) {
      assertThat(template.opsForValue().increment("n")).isOne();
    }
  }

  @Test
  void aContainerThatCannotBeRestoredIsLeftAndNamed() {
    assertThat(Launch.of(all(1), Locked.class).assertPasses(1).output())
        .contains("the container redis:7 is left as it is, since it refuses");
  }

  @TestSuite
  static class Helpers {
    Postgres postgres = new Postgres().on(Containers.of(POSTGRES));
    MariaDb mysql = new MariaDb().on(Containers.of(MYSQL));
    Redis redis = new Redis().on(Containers.of(REDIS));

    void testOne(TestScope t) throws Exception {
      for (DataSource source : List.of(postgres.dataSource(t), mysql.dataSource(t))) {
        new JdbcTemplate(source).update("INSERT INTO item VALUES ('own')");
        assertThat(names(new JdbcTemplate(source))).containsExactly("own", "seed");
      }
      assertThat(redis.uri(t).getPort()).isEqualTo(REDIS.getFirstMappedPort());
      assertThat(REDIS.execInContainer("redis-cli", "incr", "n").getStdout()).isEqualTo("11\n");
    }

    void testAnother(TestScope t) throws Exception {
      testOne(t);
    }
  }

  @Test
  void aHelperGoesOnAContainerOutsideSpring() {
    Launch.of(Map.of(), Helpers.class).assertPasses(2);
  }

  @TestConfiguration(proxyBeanMethods = false)
  static class Statics {
    static final PostgreSQLContainer<?> DATABASE = new PostgreSQLContainer<>("postgres:18");
    static final GenericContainer<?> CACHE =
        new GenericContainer<>("redis:7").withExposedPorts(6379);

    @Bean
    @ServiceConnection
    PostgreSQLContainer<?> database() {
      return DATABASE;
    }

    @Bean
    @ServiceConnection(name = "redis")
    GenericContainer<?> cache() {
      return CACHE;
    }
  }

  @SpringBootTest(classes = WithRedis.class)
  @Import(Statics.class)
  static class First {
    @RepeatedTest(2)
    void test(@Autowired StringRedisTemplate redis, @Autowired JdbcTemplate jdbc) {
      jdbc.execute("CREATE TABLE once (id int)");
      assertThat(redis.opsForValue().increment("n")).isOne();
    }
  }

  @TestPropertySource(properties = "another=context")
  static class Second extends First {
    @Nested
    @TestPropertySource(properties = "yet=another")
    class Third {
      @RepeatedTest(2)
      void test(@Autowired StringRedisTemplate redis) {
        assertThat(redis.opsForValue().increment("n")).isOne();
      }
    }
  }

  @Test
  void contextsThatShareContainerBeansDoNotStopThemUnderEachOther() {
    Launch.of(all(1), First.class, Second.class).assertPasses(6);
    assertThat(Statics.CACHE.isRunning()).isFalse();
  }

  @SpringBootTest(classes = SqlOnly.class)
  @TestMethodOrder(MethodOrderer.MethodName.class)
  static class StopsItself {
    static final PostgreSQLContainer<?> OWN = new PostgreSQLContainer<>("postgres:18");

    @BeforeAll
    static void start() {
      OWN.start();
      StandInTest.sql(OWN).execute("CREATE TABLE item (name text)");
    }

    @AfterAll
    static void stop() {
      OWN.stop();
    }

    @DynamicPropertySource
    static void properties(DynamicPropertyRegistry registry) {
      propertiesOf(OWN).forEach((key, value) -> registry.add(key, () -> value));
    }

    @Test
    void test(@Autowired JdbcTemplate jdbc) {
      assertThat(jdbc.update("INSERT INTO item VALUES ('own')")).isOne();
    }
  }

  @Test
  void aClassMayStartAndStopItsContainerItself() {
    Launch.of(all(1), StopsItself.class).assertPasses(1);
  }

  @Testcontainers
  static class BesideAStranger extends ByDynamicProperties {
    @Container
    static GenericContainer<?> other = new GenericContainer<>("redis:7").withExposedPorts(6379);

    @DynamicPropertySource
    static void more(DynamicPropertyRegistry registry) {
      registry.add("some.client.port", other::getFirstMappedPort);
    }
  }

  @Test
  void aContainerThatOnlyAPropertyNamesIsReported() {
    assertThat(Launch.of(all(1), BesideAStranger.class).assertPasses(5).output())
        .containsOnlyOnce("the container redis:7 is left as it is");
  }
}
