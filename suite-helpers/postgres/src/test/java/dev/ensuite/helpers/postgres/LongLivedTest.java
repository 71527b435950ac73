package dev.ensuite.helpers.postgres;

import static dev.ensuite.helpers.postgres.Db.add;
import static dev.ensuite.helpers.postgres.Db.items;
import static dev.ensuite.helpers.postgres.Db.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.zaxxer.hikari.HikariDataSource;
import dev.ensuite.Action;
import dev.ensuite.AfterSubtest;
import dev.ensuite.BeforeSuite;
import dev.ensuite.Body;
import dev.ensuite.CapturedOutput;
import dev.ensuite.Context;
import dev.ensuite.Ensuite;
import dev.ensuite.RunStats;
import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.TestSuite;
import dev.ensuite.helpers.postgres.internal.install.ServerUrl;
import dev.ensuite.helpers.services.spi.Machine;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import javax.sql.DataSource;

/** An application that was started above the tests, and does not wait for them. */
@TestSuite(parallel = true)
class LongLivedTest {
  private static Postgres seeded() {
    return new Postgres().migrate(Db.ITEMS);
  }

  @Test
  void aLateWriteIsUndoneAndNamed(TestGroup t) throws SQLException {
    List<Action> queue = new ArrayList<>();
    t.use(
        new AfterSubtest() {
          @Override
          public void afterSubtest(Context ctx, TestScope s) throws Exception {
            queue.remove(0).run();
          }
        });
    Postgres db = t.use(seeded());
    Connection byUrl = DriverManager.getConnection(db.jdbcUrl(t));
    String insert = "INSERT INTO items (name) VALUES ('late')";
    Map.<String, Action>of(
            "the table public.items", () -> run(byUrl, insert),
            "the table public.items ", () -> run(db.dataSource(t), "DELETE FROM items"),
            "the sequence public.items_id_seq", () -> run(byUrl, "BEGIN; " + insert + "; ROLLBACK"),
            "the schema", () -> run(byUrl, "CREATE TABLE late ()"))
        .forEach(
            (change, write) -> {
              List<CapturedOutput> output = new ArrayList<>();
              queue.add(write);
              t.run("orders", s -> output.add(s.captureOutput()));
              assertThat(output.get(0).err()).contains(change.strip() + " after " + t + "/orders");
            });
    add(db.dataSource(t), "next");
    assertThat(run(byUrl, "SELECT id || name FROM items; SELECT to_regclass('late')"))
        .containsExactly("1seed", "2next", null);
  }

  static class Scheduled implements BeforeSuite {
    final Postgres db =
        new Postgres()
            .migrate(Db.ITEMS)
            .migrate(
                "beats",
                source ->
                    run(
                        source,
                        "CREATE TABLE beat (id int PRIMARY KEY, n int); INSERT INTO beat VALUES (1,"
                            + " 0)"));

    @Override
    public Context beforeSuite(Context ctx, TestScope t) throws SQLException {
      Connection scheduler = DriverManager.getConnection(db.jdbcUrl(t));
      AtomicBoolean stop = new AtomicBoolean();
      FutureTask<Object> beats =
          new FutureTask<>(
              () -> {
                while (!stop.get()) {
                  for (String sql :
                      List.of(
                          "BEGIN",
                          "SET LOCAL work_mem = 99",
                          "UPDATE beat SET n = n + 1",
                          "COMMIT")) {
                    run(scheduler, sql);
                  }
                }
                return null;
              });
      new Thread(beats).start();
      t.cleanup(beats::get);
      t.cleanup(() -> stop.set(true));
      return ctx;
    }

    @Test
    void many(TestGroup t) {
      for (int i = 0; i < 40; i++) {
        t.run(
            "test",
            s -> {
              add(db.dataSource(s), "own");
              assertThat(items(db.dataSource(s))).containsExactly("1 seed", "2 own");
            });
        t.parallel("copy", s -> assertThat(items(db.dataSource(s))).containsExactly("1 seed"));
      }
    }
  }

  @Test
  void aHeartbeatFailsNothingAndKeepsItsConnection(TestScope t) {
    RunStats inner = Ensuite.run(Db.sameServer(t), Scheduled.class);
    assertThat(inner.passed()).as(inner.toString()).isTrue();
  }

  private static HikariDataSource migratesAtStart(TestScope t, Postgres db) throws SQLException {
    HikariDataSource pool = t.manage(new HikariDataSource());
    pool.setJdbcUrl(db.jdbcUrl(t));
    pool.setMaximumPoolSize(2);
    run(
        pool,
        "CREATE TABLE seats (id serial, n int); INSERT INTO seats (n) VALUES (1); CREATE UNLOGGED"
            + " TABLE quick AS SELECT 7; CREATE MATERIALIZED VIEW total AS SELECT sum(n) FROM"
            + " seats");
    return pool;
  }

  private static void assertCopies(TestGroup t, Postgres db) {
    for (int i = 0; i < 3; i++) {
      t.parallel(
          "copy",
          s ->
              assertThat(
                      run(
                          db.dataSource(s),
                          "INSERT INTO seats (n) VALUES (2); SELECT string_agg(id::text, ' ') FROM"
                              + " seats; TABLE quick; TABLE total"))
                  .containsExactly("1 2", "7", "1"));
    }
    t.join();
  }

  @Test
  void aSchemaMadeAtStartIsCopiedWhileItsConnectionsStay(TestGroup t) throws SQLException {
    Postgres db = t.use(new Postgres());
    Connection held = t.manage(migratesAtStart(t, db).getConnection());
    run(
        held,
        "CREATE TEMP TABLE own AS SELECT 1; CREATE ROLE seat_owner; ALTER TABLE seats OWNER TO"
            + " seat_owner");
    assertCopies(t, db);
    t.parallel(
        "has no stranger's temporary table, and knows its owners",
        s ->
            assertThat(
                    run(
                        db.dataSource(s),
                        "DROP OWNED BY seat_owner CASCADE; SELECT relname FROM pg_class WHERE"
                            + " relname IN ('own', 'seats')"))
                .isEmpty());
    t.join();
    assertThat(run(held, "TABLE own")).containsExactly("1");
    t.run("needs a fresh copy", s -> run(db.dataSource(s), "ALTER TABLE seats DROP n CASCADE"));
    assertThat(run(db.dataSource(t), "SELECT n FROM seats")).containsExactly("1");
  }

  @Test
  void anOpenTransactionsRowsNeverGetIntoSuchACopy(TestGroup t) throws SQLException {
    Postgres db = t.use(new Postgres());
    Connection held = t.manage(migratesAtStart(t, db).getConnection());
    run(held, "BEGIN; INSERT INTO quick VALUES (8)");
    t.run("meanwhile", s -> assertThat(run(db.dataSource(s), "TABLE quick")).containsExactly("7"));
    run(held, "ROLLBACK");
    assertCopies(t, db);
  }

  static class OnAnExistingServer {
    Postgres db;

    @Test
    void copies(TestGroup t) throws SQLException {
      DataSource pool = migratesAtStart(t, db);
      assertCopies(t, db);
      assertThat(run(pool, "SELECT n FROM seats")).containsExactly("1");
    }
  }

  /** No pool checks or replaces these connections. */
  static class Replaced {
    final Postgres db = seeded();

    @Test
    void connectionsGoOn(TestGroup t) throws SQLException {
      for (Connection held :
          List.of(DriverManager.getConnection(db.jdbcUrl(t)), db.dataSource(t).getConnection())) {
        run(
            held,
            "SET app.tenant = 'north'; SELECT pg_advisory_lock(pg_backend_pid()); LISTEN news");
        PreparedStatement before = held.prepareStatement("SELECT name FROM items");
        PreparedStatement during = held.prepareStatement("SELECT * FROM items");
        prepareOnTheServer(before);
        t.run(
            "drops a column",
            s -> {
              run(held, "ALTER TABLE items DROP name");
              prepareOnTheServer(during);
            });
        held.setAutoCommit(false);
        assertThat(before.executeQuery().next()).isTrue();
        held.setAutoCommit(true);
        assertThat(during.executeQuery().getMetaData().getColumnCount()).isEqualTo(2);
        assertThat(
                run(
                    held,
                    "SHOW app.tenant; SELECT pg_listening_channels(); SELECT count(*) FROM pg_locks"
                        + " WHERE locktype = 'advisory' AND pid = pg_backend_pid()"))
            .containsExactly("north", "news", "1");
        Statement slow = held.createStatement();
        slow.setQueryTimeout(1);
        assertThatThrownBy(() -> slow.execute("SELECT pg_sleep(600)"))
            .hasMessageContaining("cancel");
      }
    }

    private static void prepareOnTheServer(PreparedStatement statement) throws SQLException {
      for (int i = 0; i < 6; i++) {
        statement.executeQuery().close();
      }
    }
  }

  @Test
  void connectionsOutliveTheDatabasesReplacement() {
    RunStats inner = Ensuite.run(Replaced.class);
    assertThat(inner.passed()).as(inner.toString()).isTrue();
  }

  @Test
  void theyDoOnAServerThatAsksForScram(TestScope t) throws Exception {
    Postgres outer =
        t.use(
            new Postgres()
                .setting("application_name", "scram")
                .setting("password_encryption", "scram-sha-256"));
    Path logins = Path.of(run(outer.dataSource(t), "SHOW hba_file").get(0));
    String admin = Machine.password();

    run(
        outer.dataSource(t),
        "SELECT set_config(name, '4096', false) FROM pg_settings WHERE name = 'scram_iterations';"
            + " CREATE ROLE scram LOGIN SUPERUSER PASSWORD '"
            + admin
            + "'");
    Files.writeString(
        logins, "host all scram 127.0.0.1/32 scram-sha-256\n" + Files.readString(logins));
    String port = run(outer.dataSource(t), "SHOW port; SELECT pg_reload_conf()").get(0);
    RunStats inner =
        Ensuite.run(
            Map.of(
                ServerUrl.SETTING,
                "jdbc:postgresql://127.0.0.1:" + port + "/postgres?user=scram&password=" + admin),
            Replaced.class);
    assertThat(inner.passed()).as(inner.toString()).isTrue();
  }

  @Test
  void rowsComeBackThatTheirChecksWouldNowRefuse(TestGroup t) throws SQLException {
    Postgres db =
        t.use(
            new Postgres()
                .migrate(
                    source ->
                        run(
                            source,
                            """
                            CREATE TABLE door AS SELECT true AS open;
                            CREATE FUNCTION is_open() RETURNS bool LANGUAGE sql RETURN (SELECT open FROM door);
                            CREATE DOMAIN guest AS text CHECK (is_open());
                            CREATE TABLE visits (name guest, n int CHECK (is_open()))\
                            """)));
    run(db.dataSource(t), "INSERT INTO visits VALUES ('early', 1); UPDATE door SET open = false");
    Body<TestScope> body =
        s -> {
          assertThat(run(db.dataSource(s), "DELETE FROM visits RETURNING name"))
              .containsExactly("early");
          assertThatThrownBy(() -> run(db.dataSource(s), "SELECT 'late'::guest"))
              .hasMessageContaining("check");
          run(db.dataSource(s), "UPDATE door SET open = NULL");
        };
    t.run("first", body);
    t.run("second", body);
    t.parallel("on a copy", body);
    t.join();
    assertThatThrownBy(() -> run(db.dataSource(t), "UPDATE visits SET n = 2"))
        .hasMessageContaining("visits_check");
  }

  @Test
  void aConnectionThatIsCutAsItsTestEndsIsNobodysFault(TestGroup t) {
    DataSource application = t.use(seeded()).dataSource(t);
    for (int i = 0; i < 60; i++) {
      t.run(
          "reads metadata",
          s -> {
            try (Connection connection = application.getConnection()) {
              run(connection, "SET work_mem = 99");
              assertThat(connection.getMetaData().getDatabaseProductName()).isEqualTo("PostgreSQL");
            }
          });
    }
  }

  @Test
  void aCrashEmptiesNoTestsUnloggedTable(TestGroup t) throws Exception {
    Postgres db =
        t.use(
            new Postgres()
                .setting("application_name", "crashes")
                .migrate(source -> run(source, "CREATE UNLOGGED TABLE quick AS SELECT 7")));
    Body<TestScope> body =
        s -> assertThat(run(db.dataSource(s), "TABLE quick")).containsExactly("7");
    t.parallel(
        "crashes",
        s -> {
          Connection witness = db.dataSource(s).getConnection();
          long pid =
              Long.parseLong(
                  run(db.dataSource(s).getConnection(), "SELECT pg_backend_pid()").get(0));
          ProcessHandle.current()
              .descendants()
              .filter(own -> own.pid() == pid)
              .forEach(ProcessHandle::destroyForcibly);
          while (witness.isValid(0)
              || catchThrowable(() -> run(db.dataSource(s), "SELECT 1")) != null) {
            Thread.sleep(20);
          }
        });
    t.join();
    t.parallelGroup(
        "on the idle copy",
        s -> {
          body.run(s);
          s.parallel("on a new one", body);
        });
  }

  @Test
  void onAnExistingServerItsPoolConnectsAgain(TestScope t) {
    RunStats inner = Ensuite.run(Db.sameServer(t), OnAnExistingServer.class);
    assertThat(inner.passed()).as(inner.toString()).isTrue();
  }

  @Test
  void valuesThatASessionHasDrawnAheadNeverComeTwice(TestGroup t) throws SQLException {
    Postgres db =
        t.use(
            new Postgres()
                .migrate(
                    source ->
                        run(
                            source,
                            "CREATE TABLE rows (id int PRIMARY KEY GENERATED ALWAYS AS IDENTITY"
                                + " (CACHE 10))")));
    Connection outer = db.dataSource(t).getConnection();
    for (int i = 0; i < 3; i++) {
      t.run(
          "inserts",
          s ->
              assertThat(
                      run(
                          outer,
                          "INSERT INTO rows SELECT FROM generate_series(1, 13) RETURNING id"))
                  .startsWith("1"));
    }
  }
}
