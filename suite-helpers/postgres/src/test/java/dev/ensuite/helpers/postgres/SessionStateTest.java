package dev.ensuite.helpers.postgres;

import static dev.ensuite.helpers.postgres.Db.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariDataSource;
import dev.ensuite.CapturedOutput;
import dev.ensuite.Ensuite;
import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.TestStats;
import dev.ensuite.TestSuite;
import java.io.StringReader;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import org.postgresql.PGConnection;

/** What a test leaves in the session of a connection that outlives it. */
@TestSuite(parallel = true)
class SessionStateTest {
  private static final String STATE =
      """
      SELECT name || '=' || setting FROM pg_settings WHERE name IN ('search_path', 'TimeZone', 'work_mem', 'default_transaction_isolation')
      UNION ALL SELECT concat(current_user, ' ', session_user)
      UNION ALL SELECT concat(n, '=', current_setting(n, true)) FROM unnest(string_to_array('app' || '.tenant app' || '.hidden app' || '.bound', ' ')) n
      UNION ALL SELECT pg_listening_channels()
      UNION ALL SELECT concat(classid, ' ', objid, mode) FROM pg_locks WHERE locktype = 'advisory' AND pid = pg_backend_pid()
      UNION ALL SELECT relname FROM pg_class WHERE relnamespace = pg_my_temp_schema()
      UNION ALL SELECT proname FROM pg_proc WHERE pronamespace = pg_my_temp_schema()
      UNION ALL SELECT name FROM pg_cursors WHERE is_holdable
      ORDER BY 1
      """;

  private static final List<String> LEFTOVERS =
      List.of(
          "SET search_path = nowhere",
          "SET TIME ZONE 'Asia/Tokyo'",
          "RESET work_mem",
          "SET SESSION CHARACTERISTICS AS TRANSACTION ISOLATION LEVEL SERIALIZABLE",
          "SET ROLE pg_monitor",
          "SET SESSION AUTHORIZATION pg_monitor",
          "SET \"app.tenant\" = 'it''s'",
          "SELECT hide()",
          "DO $$ BEGIN EXECUTE 'SET work' || '_mem = 999'; END $$",
          "CREATE TEMP TABLE scratch (id serial PRIMARY KEY); CREATE TEMP VIEW v AS TABLE scratch",
          "CREATE TEMP TABLE scratch (); SET default_transaction_read_only = on",
          "CREATE FUNCTION pg_temp.f(int) RETURNS int RETURN 1",
          "SELECT pg_advisory_lock(-42), pg_advisory_lock(-42), pg_advisory_lock_shared(-1, 2)",
          "LISTEN \"Odd name\"",
          "UNLISTEN *",
          "DECLARE c CURSOR WITH HOLD FOR SELECT 1");

  final Postgres db =
      new Postgres()
          .migrate(Db.ITEMS)
          .migrate(
              "hides",
              source ->
                  run(
                      source,
                      "CREATE FUNCTION hide() RETURNS text RETURN set_config('app.hidden', 'yes',"
                          + " false)"));

  private HikariDataSource pool(TestScope t, int size) {
    HikariDataSource pool = t.manage(new HikariDataSource());
    pool.setJdbcUrl(db.jdbcUrl(t));
    pool.setMaximumPoolSize(size);
    pool.setSchema("public");
    pool.setConnectionInitSql("SELECT 1; SET work_mem = '7MB'; SET app.tenant = 'own'");
    return pool;
  }

  @Test
  void itIsUndoneAndTheApplicationsOwnStays(TestGroup t) throws SQLException {
    for (Connection outer :
        List.of(db.dataSource(t).getConnection(), DriverManager.getConnection(db.jdbcUrl(t)))) {
      List<String> fresh = run(outer, STATE);
      t.run("from new", s -> run(outer, LEFTOVERS.get(0)));
      assertThat(run(outer, STATE)).isEqualTo(fresh);
      run(
          outer,
          "SET work_mem = '7MB'; SET app.tenant = 'own'; LISTEN own; SELECT"
              + " pg_advisory_lock(pg_backend_pid()); CREATE TEMP TABLE own AS SELECT 'a''b' AS"
              + " word, 1 AS t");
      List<String> before = run(outer, STATE);
      for (String sql : LEFTOVERS) {
        t.run(
            sql,
            s -> {
              run(outer, sql);
              assertThat(run(outer, STATE)).isNotEqualTo(before);
            });
        assertThat(run(outer, STATE)).as(sql).isEqualTo(before);
      }
      t.run(
          "parameters and rows",
          s -> {
            PreparedStatement statement =
                outer.prepareStatement("SELECT set_config(?, 'x', false)");
            statement.setString(1, "app.bound");
            statement.execute();
            run(outer, "UPDATE own SET word = 'changed'");
          });
      assertThat(run(outer, STATE)).isEqualTo(before);
      assertThat(run(outer, "SELECT word FROM own")).containsExactly("a'b");
    }
  }

  @Test
  void aGroupsOwnStateLastsForItsSubtestsOnly(TestGroup t) throws SQLException {
    Connection outer = db.dataSource(t).getConnection();
    t.group(
        "group",
        g -> {
          run(outer, "SET work_mem = '1MB'");
          g.run("subtest", s -> run(outer, "SET work_mem = '2MB'"));
          assertThat(run(outer, "SHOW work_mem")).containsExactly("1MB");
        });
    assertThat(run(outer, "SHOW work_mem")).containsExactly("4MB");
  }

  @Test
  void aPoolThatStartsOrGrowsInATestKeepsItsSetUpAndLosesTheTests(TestGroup t) {
    HikariDataSource overSource = pool(t, 3);
    overSource.setDataSource(db.dataSource(t));
    for (HikariDataSource pool : List.of(pool(t, 3), overSource)) {
      for (boolean dirties : List.of(true, false)) {
        t.run(
            "borrows all",
            s -> {
              List<Connection> all = new ArrayList<>();
              for (int i = 0; i < 3; i++) {
                all.add(s.manage(pool.getConnection()));
              }
              for (Connection connection : all) {
                if (dirties) {
                  run(connection, "SET app.tenant = 'test'");
                } else {
                  assertThat(run(connection, "SHOW app.tenant; SHOW work_mem; SHOW search_path"))
                      .containsExactly("own", "7MB", "public");
                }
              }
            });
      }
    }
  }

  @Test
  void theTestsFirstStatementIsToldFromASetUpThatRunsBesideIt(TestGroup t) {
    for (int i = 0; i < 25; i++) {
      t.group(
          "a new pool",
          g -> {
            HikariDataSource pool = pool(g, 2);
            pool.setConnectionInitSql("SET app.tenant = 'own'; SELECT pg_sleep(0.04)");
            g.run(
                "dirties it while it fills",
                s -> {
                  try (Connection first = pool.getConnection()) {
                    FutureTask<Connection> second = new FutureTask<>(pool::getConnection);
                    new Thread(second).start();
                    Thread.sleep(15);
                    run(first, "SET app.tenant = 'test'");
                    second.get().close();
                  }
                });
            for (int n = 0; n < 2; n++) {
              assertThat(run(g.manage(pool.getConnection()), "SHOW app.tenant"))
                  .containsExactly("own");
            }
          });
    }
  }

  @Test
  void anOrdinaryPoolTripsNothing(TestGroup t) {
    HikariDataSource pool = pool(t, 4);
    pool.setAutoCommit(false);
    pool.setIsolateInternalQueries(true);
    List<CapturedOutput> outputs = new ArrayList<>();
    for (int i = 0; i < 20; i++) {
      t.run(
          "uses it",
          s -> {
            outputs.add(s.captureOutput());
            try (Connection connection = pool.getConnection()) {
              connection.setTransactionIsolation(Connection.TRANSACTION_SERIALIZABLE);
              run(connection, "SET LOCAL lock_timeout = 9; SELECT pg_advisory_xact_lock(1)");
              connection.prepareStatement("INSERT INTO items DEFAULT VALUES").execute();
              connection
                  .unwrap(PGConnection.class)
                  .getCopyAPI()
                  .copyIn("COPY items (name) FROM STDIN", new StringReader("x".repeat(3_000_000)));
              assertThat(run(connection, "SELECT length(name) FROM items; SHOW work_mem"))
                  .containsExactly("4", null, "3000000", "7MB");
              connection.commit();
            }
          });
    }
    assertThat(outputs).allSatisfy(output -> assertThat(output.err()).doesNotContain("Ensuite"));
  }

  @Test
  void aListenerThatConnectsLateGoesOnListening(TestGroup t) throws Exception {
    String url = db.jdbcUrl(t);
    FutureTask<Connection> listener =
        new FutureTask<>(
            () -> {
              Connection connection = DriverManager.getConnection(url);
              run(connection, "LISTEN news");
              return connection;
            });
    t.run(
        "while it starts",
        s -> {
          new Thread(listener).start();
          listener.get();
        });
    run(db.dataSource(t), "NOTIFY news");
    assertThat(listener.get().unwrap(PGConnection.class).getNotifications(20_000)).hasSize(1);
  }

  @Test
  void aStatementThroughTheRelayCanBeCancelled(TestScope t) throws SQLException {
    Statement statement = DriverManager.getConnection(db.jdbcUrl(t)).createStatement();
    statement.setQueryTimeout(1);
    assertThatThrownBy(() -> statement.execute("SELECT pg_sleep(600)"))
        .hasMessageContaining("canceling");
  }

  @Test
  void aScopesOwnCustomSettingIsUnknownToTheNext(TestGroup t) {
    for (int i = 0; i < 3; i++) {
      t.run(
          "sets it",
          s -> {
            assertThat(run(db.dataSource(s), "SELECT current_setting('app.user_id', true) IS NULL"))
                .containsExactly("t");
            run(db.dataSource(s), "SET app.user_id = 1");
          });
    }
  }

  static class Stubborn {
    final Postgres db = new Postgres();

    @Test
    void leaves(TestGroup t) throws SQLException {
      for (String sql : List.of("DROP TABLE own", "BEGIN; SELECT pg_advisory_lock(42)")) {
        Connection outer = db.dataSource(t).getConnection();
        run(outer, "CREATE TEMP TABLE own ()");
        t.run("test", s -> run(outer, sql));
        assertThat(outer.isValid(5)).isFalse();
      }
      assertThat(run(db.dataSource(t), "SELECT pg_try_advisory_lock(42)")).containsExactly("t");
    }
  }

  @Test
  void whatCannotBeUndoneFailsItsTestAndEndsTheConnection(TestScope t) {
    TestStats inner = Ensuite.run(Db.sameServer(t), Stubborn.class).suites().get(0).tests().get(0);
    assertThat(Db.failures(inner))
        .satisfiesExactly(
            failure -> assertThat(failure).contains("test: ", "the temporary table", ".own"),
            failure -> assertThat(failure).contains("the advisory lock (42)", "still open"));
  }
}
