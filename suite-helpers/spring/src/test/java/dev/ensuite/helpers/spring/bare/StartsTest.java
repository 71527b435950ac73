package dev.ensuite.helpers.spring.bare;

import static org.assertj.core.api.Assertions.assertThat;

import com.zaxxer.hikari.HikariDataSource;
import dev.ensuite.helpers.postgres.Postgres;
import dev.ensuite.helpers.redis.Redis;
import dev.ensuite.helpers.spring.Launch;
import dev.ensuite.helpers.spring.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import javax.cache.CacheManager;
import javax.cache.Caching;
import javax.sql.DataSource;
import liquibase.integration.spring.SpringLiquibase;
import org.flywaydb.core.api.callback.BaseCallback;
import org.flywaydb.core.api.callback.Context;
import org.flywaydb.core.api.callback.Event;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.ClassOrderer;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.autoconfigure.flyway.FlywayAutoConfiguration;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.test.context.ActiveProfiles;
import org.springframework.test.context.ContextConfiguration;
import org.springframework.test.context.TestPropertySource;
import org.springframework.test.context.bean.override.mockito.MockitoBean;

/** What a run starts, when, and what the report says of it. */
class StartsTest {
  static final List<String> SEEN = new CopyOnWriteArrayList<>();

  @TempDir Path dir;

  @BeforeEach
  void forget() {
    SEEN.clear();
    Small.STARTS.set(0);
  }

  static class A1 extends Small.Tests {
    @Test
    void notes() {
      SEEN.add(getClass().getSimpleName() + " beside " + (Small.RUNNING.size() - 1));
    }
  }

  @TestPropertySource(properties = "secret=hush")
  static class B2 extends A1 {}

  static class C3 extends A1 {}

  @ActiveProfiles("night")
  static class D4 extends A1 {}

  @Test
  void classesThatShareAContextRunTogetherAndItClosesAfterThem() throws IOException {
    Launch.of(1, A1.class, B2.class, C3.class, D4.class).assertPasses(4);
    assertThat(SEEN).containsExactly("A1 beside 0", "C3 beside 0", "B2 beside 0", "D4 beside 0");
    assertThat(Small.STARTS).hasValue(3);
  }

  @Test
  void aChosenOrderIsKeptAndStartsNoContextTwice() throws IOException {
    Map<String, String> byName =
        Map.of("junit.jupiter.testclass.order.default", ClassOrderer.ClassName.class.getName());
    Launch.of(1, byName, A1.class, B2.class, C3.class, D4.class).assertPasses(4);
    assertThat(SEEN).map(line -> line.substring(0, 2)).containsExactly("A1", "B2", "C3", "D4");
    assertThat(SEEN).last().isEqualTo("D4 beside 0");
    assertThat(Small.STARTS).hasValue(3);
  }

  static class SharedPool {
    static final ExecutorService POOL = Executors.newCachedThreadPool();

    @Bean
    ExecutorService pool() {
      return POOL;
    }
  }

  @Import(SharedPool.class)
  static class WithPool extends Small.Tests {
    @Test
    void isOpen() {
      assertThat(SharedPool.POOL.isShutdown()).isFalse();
    }
  }

  @ActiveProfiles("night")
  static class WithSamePool extends WithPool {}

  @Test
  void aContextThatHoldsAStaticBeanStaysOpen() throws IOException {
    Launch.of(1, WithPool.class, WithSamePool.class).assertPasses(2);
  }

  static class JCache {
    @Bean
    CacheManager manager() {
      return Caching.getCachingProvider().getCacheManager();
    }
  }

  @SpringBootTest(classes = JCache.class)
  static class Cache1 {
    @Test
    void isOpen(@Autowired CacheManager manager) {
      assertThat(manager.isClosed()).isFalse();
    }
  }

  @Sandbox
  static class Cache2 extends Cache1 {}

  @DirtiesContext
  static class Cache3 extends Cache1 {}

  @Test
  void soDoesOneThatSharesItsCacheManagerWithAContextOutsideTheSandbox() throws IOException {
    Launch.of(1, Cache1.class, Cache2.class, Cache3.class).assertPasses(3);
  }

  @DirtiesContext
  static class Dirty extends A1 {}

  static class Mocked extends A1 {
    @MockitoBean Runnable chore;
  }

  @Test
  void theReportSaysWhatKeptEachContextFromReusingAnother() throws IOException {
    Launch.of(
            1,
            Map.of("ensuite.report", dir.toString()),
            Dirty.class,
            A1.class,
            B2.class,
            D4.class,
            Mocked.class)
        .assertPasses(5);
    assertThat(dir.resolve("index.html"))
        .content()
        .contains(
            "\"server\",\"name\":\"PostgreSQL\"",
            "\"context\",\"name\":\"Dirty\",\"from\"",
            "\"A1\",\"reason\":\"@DirtiesContext in Dirty had closed the same context\"",
            "\"B2\",\"reason\":\"beside Dirty, it has the property secret\"",
            "\"D4\",\"reason\":\"beside Dirty, it has the profile night\"",
            "\"Mocked\",\"reason\":\"beside Dirty, it has the mock Runnable\"")
        .doesNotContain("hush");
  }

  static class Pool {
    @Bean
    static DataSource dataSource(@Value("${spring.datasource.url}") String url) {
      HikariDataSource pool = new HikariDataSource();
      pool.setJdbcUrl(url);
      return pool;
    }
  }

  @Sandbox
  abstract static class Drawing {
    Postgres db;
    @Autowired DataSource source;

    @Test
    void notesItsNumberAndChangesIt() {
      JdbcTemplate sql = new JdbcTemplate(source);
      SEEN.add(sql.queryForObject("SELECT number FROM drawn", String.class));
      sql.update("UPDATE drawn SET number = 'changed'");
    }
  }

  @SpringBootTest(
      classes = Pool.class,
      properties = {"spring.flyway.locations=classpath:drawn", "spring.flyway.placeholders.word=a"})
  @ImportAutoConfiguration(FlywayAutoConfiguration.class)
  static class Flown extends Drawing {}

  /** With so many tables, its copy is made ahead and is not scanned. */
  @ActiveProfiles("night")
  static class FlownAgain extends Flown {
    @RepeatedTest(2)
    void rowsAndSequencesAreRestored() {
      JdbcTemplate sql = new JdbcTemplate(source);
      assertThat(sql.queryForObject("SELECT nextval('t7_id_seq')", int.class)).isEqualTo(2);
      assertThat(sql.update("DELETE FROM t8")).isOne();
    }
  }

  @TestPropertySource(properties = "spring.flyway.placeholders.word=b")
  static class FlownOtherwise extends Flown {}

  static class Listening extends BaseCallback {
    @Override
    public void handle(Event event, Context context) {}
  }

  @Import(Listening.class)
  static class FlownWithCallback extends Flown {}

  @ActiveProfiles("night")
  static class FlownWithCallbackAgain extends FlownWithCallback {}

  @Test
  void aFurtherContextGetsACopyOnlyOfTheVerySameMigrations() throws IOException {
    Launch.of(
            1,
            Map.of("ensuite.report", dir.toString()),
            Flown.class,
            FlownAgain.class,
            FlownOtherwise.class,
            FlownWithCallback.class,
            FlownWithCallbackAgain.class)
        .assertPasses(7);
    assertThat(SEEN.get(1)).isEqualTo(SEEN.get(0));
    assertThat(SEEN.subList(1, 5)).doesNotHaveDuplicates().doesNotContain("changed");
    assertThat(dir.resolve("index.html")).content().containsOnlyOnce("Flyway, by a copy");
  }

  static class ChangeLog {
    @Bean
    SpringLiquibase liquibase(DataSource source) {
      SpringLiquibase liquibase = new SpringLiquibase();
      liquibase.setDataSource(source);
      liquibase.setChangeLog("classpath:drawn.sql");
      return liquibase;
    }
  }

  @SpringBootTest(classes = {Pool.class, ChangeLog.class})
  static class Logged extends Drawing {}

  @ActiveProfiles("night")
  static class LoggedAgain extends Logged {}

  @Test
  void soDoesOneOnLiquibase() throws IOException {
    Launch.of(1, Logged.class, LoggedAgain.class).assertPasses(2);
    assertThat(SEEN).containsExactly(SEEN.get(0), SEEN.get(0)).doesNotContain("changed");
  }

  static class Opening implements ApplicationContextInitializer<ConfigurableApplicationContext> {
    static Path gate;

    Opening() throws IOException {
      Files.writeString(gate, "");
    }

    @Override
    public void initialize(ConfigurableApplicationContext context) {}
  }

  @ContextConfiguration(initializers = Opening.class)
  static class Cached extends A1 {
    Redis cache;
  }

  /** This server gets no further than a gate, which the starting application opens. */
  @Test
  void serversStartWhileTheApplicationLoads() throws IOException {
    Opening.gate = dir.resolve("gate");
    Path server = dir.resolve("server");
    Files.writeString(
        server,
        "#!/bin/sh\nuntil [ -e '"
            + Opening.gate
            + "' ]; do sleep 0.05; done; echo past the gate; exit 1\n");
    assertThat(server.toFile().setExecutable(true)).isTrue();
    assertThat(
            Launch.of(1, Map.of("ensuite.redis.binary", server.toString()), Cached.class)
                .failures())
        .singleElement()
        .asString()
        .contains("past the gate");
  }
}
