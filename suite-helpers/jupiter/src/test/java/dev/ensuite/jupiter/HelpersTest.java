package dev.ensuite.jupiter;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.BeforeSuite;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.expect.Expect;
import dev.ensuite.helpers.http.HttpChecks;
import dev.ensuite.helpers.http.HttpMock;
import dev.ensuite.helpers.http.HttpTarget;
import dev.ensuite.helpers.http.MockServer;
import dev.ensuite.helpers.http.Reply;
import dev.ensuite.helpers.postgres.Postgres;
import dev.ensuite.helpers.redis.Redis;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import redis.clients.jedis.Jedis;

class HelpersTest {
  static final Set<String> SERVERS = ConcurrentHashMap.newKeySet();

  static String query(Postgres db, TestScope t, String sql) throws SQLException {
    var rows = db.dataSource(t).getConnection().createStatement().executeQuery(sql);
    rows.next();
    return rows.getString(1);
  }

  @ExtendWith(EnsuiteExtension.class)
  static class Everything {
    final Postgres db =
        new Postgres()
            .migrate(
                "notes",
                source ->
                    source.getConnection().createStatement().execute("CREATE TABLE notes (n int)"));
    Redis cache;
    HttpMock peer;

    void commits(TestScope t, int inherited) throws Exception {
      SERVERS.add(query(db, t, "SELECT pg_postmaster_start_time()"));
      query(db, t, "INSERT INTO notes VALUES (1) RETURNING n");
      MockServer server = peer.server(t).enqueue(Reply.text(200, t.path()));
      Expect.softly(t).assertThat(t.manage(new Jedis(cache.uri(t))).incr("n")).isOne();
      HttpTarget.of(server.url()).get("/").verify(HttpChecks.bodyText().is(t.path()));
      assertThat(query(db, t, "SELECT count(*) FROM notes")).isEqualTo("" + (inherited + 1));
    }

    @RepeatedTest(6)
    void alone(TestScope t) throws Exception {
      commits(t, 0);
    }

    @Test
    @Execution(ExecutionMode.SAME_THREAD)
    void onTheClassesThread(TestScope t) throws Exception {
      commits(t, 0);
    }

    @Nested
    @TestInstance(TestInstance.Lifecycle.PER_CLASS)
    class Seeded {
      @BeforeAll
      void seed(TestScope t) throws SQLException {
        query(db, t, "INSERT INTO notes VALUES (0) RETURNING n");
      }

      @RepeatedTest(2)
      void startsFromTheSeed(TestScope t) throws Exception {
        commits(t, 1);
      }
    }

    @Nested
    class Unseeded {
      @Test
      void doesNot(TestScope t) throws Exception {
        commits(t, 0);
      }
    }
  }

  static class Suite {
    Postgres db;

    @dev.ensuite.Test
    void asks(TestScope t) throws SQLException {
      SERVERS.add(query(db, t, "SELECT pg_postmaster_start_time()"));
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void everyTestHasItsOwnStateOnOneServerForBothEngines(boolean parallel) {
    SERVERS.clear();
    Launches.assertPasses(
        11, parallel ? Launches.PARALLEL : Map.of(), Everything.class, Suite.class);
    assertThat(SERVERS).hasSize(1);
  }

  @ExtendWith(EnsuiteExtension.class)
  static class WithApplication {
    static Statement application;
    Postgres db;

    @Nested
    class First extends Seeding {}

    @Nested
    class Second extends Seeding {}

    BeforeSuite starting =
        (ctx, t) -> {
          application = db.dataSource(t).getConnection().createStatement();
          application.execute("CREATE TABLE seeds (n int PRIMARY KEY)");
          return ctx;
        };
  }

  abstract static class Seeding {
    @BeforeAll
    static void seed() throws SQLException {
      WithApplication.application.execute("INSERT INTO seeds VALUES (1)");
    }

    @Test
    void seesOneSeed() throws SQLException {
      assertThat(WithApplication.application.executeUpdate("UPDATE seeds SET n = n")).isOne();
    }
  }

  @Test
  void whatANestedClassSeedsThroughAnApplicationIsUndone() {
    Launches.assertPasses(2, Map.of(), WithApplication.class);
  }

  @ExtendWith(EnsuiteExtension.class)
  static class Properties {
    HttpMock peer;

    @Test
    void sets(TestScope t) {
      t.setProperty("bridge", "1");
    }

    @Test
    void forgets(TestScope t) {
      peer.server(t).enqueue(Reply.status(200));
    }
  }

  @org.junit.jupiter.api.parallel.Isolated
  static class Alone extends Properties {}

  @Test
  void theGuardsHold() {
    assertThat(Launches.failures(Launches.run(Launches.PARALLEL, Properties.class)))
        .hasSize(2)
        .anyMatch(line -> line.contains("other tests may be running"));
    assertThat(Launches.failures(Launches.run(Launches.PARALLEL, Alone.class)))
        .singleElement()
        .asString()
        .startsWith("forgets");
  }
}
