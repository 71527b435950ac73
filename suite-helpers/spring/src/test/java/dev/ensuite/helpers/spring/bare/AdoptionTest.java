package dev.ensuite.helpers.spring.bare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.postgres.Postgres;
import dev.ensuite.helpers.redis.Redis;
import dev.ensuite.helpers.spring.Launch;
import dev.ensuite.helpers.spring.Sandbox;
import io.restassured.RestAssured;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import javax.sql.DataSource;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.test.autoconfigure.jdbc.JdbcTest;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.web.server.LocalServerPort;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.data.redis.core.StringRedisTemplate;
import org.springframework.jdbc.core.ConnectionCallback;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.test.context.TestExecutionListeners;
import org.springframework.test.context.TestPropertySource;
import org.springframework.test.context.junit.jupiter.SpringExtension;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;
import org.springframework.test.context.support.DependencyInjectionTestExecutionListener;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;

/** Classes that know nothing of Ensuite, under {@code ensuite.sandbox=all}. */
class AdoptionTest {
  static final Map<String, String> ALL = Map.of("ensuite.sandbox", "all");
  static final Set<Integer> PORTS = ConcurrentHashMap.newKeySet();
  static final String DECOY =
      "spring.datasource.url=jdbc:postgresql://127.0.0.1:${decoy.port}/prod?password=secret";

  @BeforeEach
  void forget() {
    Small.STARTS.set(0);
  }

  @SpringBootTest(classes = Small.class, properties = DECOY)
  abstract static class Theirs {
    @Autowired Small small;

    void addsOnlyItsOwn() {
      assertThat(small.add("own")).isOne();
      assertThat(small.items()).containsExactly("own");
    }
  }

  static class Plain extends Theirs {
    static final AtomicInteger MADE = new AtomicInteger();

    Plain() {
      MADE.incrementAndGet();
    }

    @RepeatedTest(3)
    void test() {
      addsOnlyItsOwn();
    }

    @Nested
    class Inside {
      @RepeatedTest(2)
      void test() {
        addsOnlyItsOwn();
      }
    }
  }

  static class WithFields extends Theirs {
    Postgres db;
    Redis unused;

    @RepeatedTest(2)
    void test(TestScope t) {
      addsOnlyItsOwn();
      assertThat(new JdbcTemplate(db.dataSource(t)).queryForList("SELECT name FROM item"))
          .hasSize(1);
      assertThat(unused.uri(t).getPort()).isPositive();
    }
  }

  @TestExecutionListeners(DependencyInjectionTestExecutionListener.class)
  static class OwnListeners extends Theirs {
    @RepeatedTest(2)
    void test() {
      addsOnlyItsOwn();
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 4})
  void everyClassIsIsolatedOnOneApplication(int parallelism) throws Exception {
    Plain.MADE.set(0);
    Launch run =
        Launch.of(
                parallelism,
                Map.of("ensuite.sandbox", "all", "ensuite.sandbox.lanes", "1"),
                Plain.class,
                WithFields.class,
                OwnListeners.class)
            .assertPasses(9);
    assertThat(Small.STARTS).hasValue(1);
    assertThat(Plain.MADE).as("one for each test, as without Ensuite").hasValue(5);
    assertThat(run.output())
        .containsOnlyOnce("Ensuite: Postgres is in place of postgresql://localhost:")
        .doesNotContain("secret");
    assertThat(System.getProperty("junit.jupiter.extensions.autodetection.enabled")).isNull();
  }

  @SpringBootTest(
      classes = Bare.class,
      properties = {
        Bare.NO_FLYWAY,
        "spring.liquibase.enabled=false",
        DECOY,
        "spring.data.redis.port=${decoy.port}"
      })
  @Sandbox
  static class NoField {
    @RepeatedTest(2)
    void test(@Autowired JdbcTemplate jdbc, @Autowired StringRedisTemplate redis) {
      jdbc.execute("CREATE TABLE once (id int)");
      assertThat(redis.opsForValue().increment("n")).isOne();
    }
  }

  @Test
  void aSandboxWithoutAFieldGetsWhatItsApplicationUses() throws Exception {
    assertThat(Launch.of(1, NoField.class).assertPasses(2).output())
        .contains("Ensuite: Redis is in place of redis://");
  }

  @SpringJUnitConfig(NoServer.Empty.class)
  @TestPropertySource(properties = DECOY)
  static class NoServer {
    static class Empty {}

    @Test
    void test(ApplicationContext context) {
      assertThat(context.getEnvironment().getProperty("spring.datasource.url")).contains("/prod");
    }
  }

  static class Unit {
    @Test
    void test() {
      assertThatThrownBy(dev.ensuite.Context::current).isInstanceOf(IllegalStateException.class);
    }
  }

  @Test
  void aContextWithoutAServerGetsNoneAndAUnitTestNothingAtAll() throws Exception {
    assertThat(Launch.of(1, ALL, NoServer.class, Unit.class).assertPasses(2).output())
        .doesNotContain("Ensuite");
  }

  abstract static class OnH2 {
    @Autowired JdbcTemplate jdbc;

    String product() {
      jdbc.execute("CREATE TABLE once (id int)");
      return jdbc.execute(
          (ConnectionCallback<String>)
              connection -> connection.getMetaData().getDatabaseProductName());
    }
  }

  @JdbcTest(properties = {Bare.NO_FLYWAY, "spring.liquibase.enabled=false", DECOY})
  @Transactional(propagation = Propagation.NOT_SUPPORTED)
  static class Slice extends OnH2 {
    @RepeatedTest(2)
    void test() {
      assertThat(product()).isEqualTo("PostgreSQL");
    }
  }

  @SpringBootTest(
      classes = NeedsH2.Schema.class,
      properties = "spring.datasource.url=jdbc:h2:mem:theirs;NON_KEYWORDS=VALUE")
  static class NeedsH2 extends OnH2 {
    static class Schema {
      @Bean
      DataSource dataSource(@Value("${spring.datasource.url}") String url) {
        return new DriverManagerDataSource(url);
      }

      @Bean
      JdbcTemplate jdbc(DataSource source) {
        JdbcTemplate jdbc = new JdbcTemplate(source);
        jdbc.execute(
            "CREATE TABLE item (id int AUTO_INCREMENT, value clob); INSERT INTO item (value) VALUES"
                + " (REPEAT('x', 9000))");
        return jdbc;
      }
    }

    @RepeatedTest(3)
    void test() {
      assertThat(product()).isEqualTo("H2");
      jdbc.update("INSERT INTO item (value) VALUES ('y')");
      assertThat(
              jdbc.queryForList("SELECT id + LENGTH(value) FROM item ORDER BY id", Integer.class))
          .containsExactly(9001, 3);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 4})
  void anEmbeddedDatabaseMovesToTheServerIfItCanAndIsIsolatedIfNot(int parallelism)
      throws Exception {
    assertThat(Launch.of(parallelism, ALL, Slice.class, NeedsH2.class).assertPasses(5).output())
        .contains(
            "keeps its embedded database", "its own copy of the embedded database h2:mem:theirs");
  }

  @SpringBootTest(
      classes = TwoDatabases.Sources.class,
      properties = {
        "a.jdbc-url=jdbc:postgresql://127.0.0.1:${decoy.port}/a",
        "b.link=jdbc:postgresql://127.0.0.1:${decoy.port}/b"
      })
  static class TwoDatabases {
    static class Sources {
      @Bean
      DataSource first(@Value("${a.jdbc-url}") String url) {
        return new DriverManagerDataSource(url);
      }

      @Bean
      DataSource second(@Value("${b.link}") String url) {
        return new DriverManagerDataSource(url);
      }
    }

    @RepeatedTest(2)
    void test(@Autowired List<DataSource> sources) {
      assertThat(sources)
          .hasSize(2)
          .allSatisfy(source -> new JdbcTemplate(source).execute("CREATE TABLE once (id int)"));
    }
  }

  @Test
  void twoDatabasesStayTwo() throws Exception {
    Launch.of(1, ALL, TwoDatabases.class).assertPasses(2);
  }

  @SpringJUnitConfig(Unknown.Sources.class)
  static class Unknown {
    static class Sources {
      @Bean
      DataSource legacy() {
        return new DriverManagerDataSource("jdbc:sqlserver://127.0.0.1:1;password=secret");
      }
    }

    @Test
    void test(@Autowired DriverManagerDataSource legacy) {
      assertThat(legacy.getUrl()).startsWith("jdbc:sqlserver:");
    }
  }

  @Test
  void aServerWithoutAHelperIsLeftAndNamed() throws Exception {
    assertThat(Launch.of(1, ALL, Unknown.class).assertPasses(1).output())
        .contains("sqlserver://localhost:1/ is left as it is, since no helper for sqlserver")
        .doesNotContain("secret");
  }

  @Test
  void aClassCanBeLeftOut() throws Exception {
    Map<String, String> settings =
        Map.of("ensuite.sandbox", "all", "ensuite.sandbox.except", "Other, *$Unk*");
    assertThat(Launch.of(1, settings, Unknown.class).assertPasses(1).output())
        .doesNotContain("Ensuite");
  }

  @Test
  void aSwitchThatCannotWorkFailsTheClass() throws Exception {
    assertThat(Launch.of(1, Map.of("ensuite.sandbox", "every"), Plain.class).failures())
        .isNotEmpty()
        .allMatch(failure -> failure.contains("It takes annotated or all"));
    Map<String, String> off =
        Map.of("ensuite.sandbox", "all", "junit.jupiter.extensions.autodetection.enabled", "false");
    assertThat(Launch.of(1, off, Plain.class).failures())
        .isNotEmpty()
        .allMatch(failure -> failure.contains("ensuite.sandbox=all has not reached"));
  }

  @TestPropertySource(properties = "spring.main.lazy-initialization=true")
  @Import(Lazy.Broken.class)
  static class Lazy extends Theirs {
    static class Broken {
      Broken() {
        throw new IllegalStateException("only production can make this");
      }
    }

    @RepeatedTest(2)
    void test() {
      addsOnlyItsOwn();
    }
  }

  @Test
  void lazyInitializationHidesNoServer() throws Exception {
    Launch.of(1, ALL, Lazy.class).assertPasses(2);
  }

  @SpringBootTest(
      classes = Bare.class,
      webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT,
      properties = {Bare.NO_FLYWAY, "spring.liquibase.enabled=false"})
  static class StaticPort {
    @LocalServerPort int port;

    @BeforeEach
    void point() {
      RestAssured.port = port;
    }

    /** It idles, as a test must for a further lane to be worth starting. */
    @RepeatedTest(8)
    void test() throws Exception {
      Thread.sleep(700);
      assertThat(RestAssured.port).isEqualTo(port);
      PORTS.add(port);
    }
  }

  @Test
  void aPortInRestAssuredsStaticFieldKeepsTheApplicationOnOneLane() throws Exception {
    Launch.of(4, ALL, StaticPort.class).assertPasses(8);
    assertThat(PORTS).hasSize(1);
  }

  @ExtendWith(SpringExtension.class)
  @TestPropertySource(properties = DECOY)
  static class ByDefault {
    @Configuration
    @Import(Small.class)
    static class Found {}

    @RepeatedTest(2)
    void test(@Autowired Small small) {
      assertThat(small.add("own")).isOne();
    }
  }

  @Test
  void aClassWithOnlySpringsExtensionIsInToo() throws Exception {
    Launch.of(1, ALL, ByDefault.class).assertPasses(2);
  }
}
