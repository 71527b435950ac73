package dev.ensuite.helpers.postgres;

import static dev.ensuite.helpers.postgres.Db.add;
import static dev.ensuite.helpers.postgres.Db.items;
import static dev.ensuite.helpers.postgres.Db.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.zaxxer.hikari.HikariDataSource;
import dev.ensuite.Action;
import dev.ensuite.BeforeSuite;
import dev.ensuite.Context;
import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import javax.sql.DataSource;

/** Leaks, and an application's own pool. */
class ConnectionsTest implements BeforeSuite {
  final Postgres db = new Postgres().migrate(Db.ITEMS);
  final HikariDataSource application = new HikariDataSource();

  @Override
  public Context beforeSuite(Context ctx, TestScope t) throws SQLException {
    t.manage(application).setJdbcUrl(db.jdbcUrl(t));
    application.setMaximumPoolSize(2);
    add(application, "suite");
    return ctx;
  }

  private void assertClean() throws SQLException {
    assertThat(items(application)).containsExactly("1 seed", "2 suite");
  }

  @Test
  void aPoolKeepsItsSessionsAcrossSerialTests(TestGroup t) throws SQLException {
    Connection held = t.manage(application.getConnection());
    for (String sql :
        List.of(
            "DELETE FROM items",
            "TRUNCATE items",
            "SELECT lo_from_bytea(0, 'blob')",
            "SELECT setval('items_id_seq', 9, false)",
            "CREATE TABLE extra (item int REFERENCES items, id serial); CREATE INDEX ON items"
                + " (name); CREATE TYPE pair AS (a int); CREATE FUNCTION f() RETURNS int RETURN"
                + " 1")) {
      t.group(
          sql,
          g -> {
            run(application, sql);
            g.run("below", s -> add(application, "gone"));
          });
      assertThat(
              run(
                  held,
                  "SELECT count(*) FROM pg_largeobject_metadata UNION ALL SELECT count(*) FROM"
                      + " pg_tables WHERE schemaname = 'public'"))
          .containsExactly("0", "1");
      assertClean();
    }
  }

  @Test
  void aPoolReconnectsAfterASchemaChangeThatCannotBeUndone(TestGroup t) throws SQLException {
    t.run("alters", s -> run(application, "ALTER TABLE items DROP name"));
    assertClean();
  }

  @Test
  void leakedConnectionsEndWithTheirScope(TestGroup t) throws SQLException {
    List<Action> laterWrites = new ArrayList<>();
    t.run(
        "leaks",
        s -> {
          DataSource source = db.dataSource(s);
          String url = db.jdbcUrl(s);
          Connection idle = source.getConnection();
          Connection byUrl = DriverManager.getConnection(url);
          Connection closed = source.getConnection();
          Statement statement = closed.createStatement();
          closed.close();
          Connection locking = source.getConnection();
          run(locking, "BEGIN; DELETE FROM items; LOCK items");
          String write = "INSERT INTO items (name) VALUES ('leak')";
          laterWrites.addAll(
              List.of(
                  () -> run(idle, write),
                  () -> run(byUrl, write),
                  () -> statement.execute(write),
                  () -> run(locking, "COMMIT"),
                  () -> run(source, write),
                  () -> DriverManager.getConnection(url)));
        });
    assertThat(laterWrites)
        .hasSize(6)
        .allSatisfy(write -> assertThatThrownBy(write::run).isInstanceOf(SQLException.class));
    assertThatThrownBy(laterWrites.get(0)::run)
        .hasMessageContaining(
            "ended with ConnectionsTest/leakedConnectionsEndWithTheirScope/leaks");
    assertClean();
  }

  @Test
  void aTransactionLeftOpenOnAnOuterConnectionCannotCommitLater(TestGroup t) throws SQLException {
    Connection outer = DriverManager.getConnection(db.jdbcUrl(t));
    t.run("leaves it open", s -> run(outer, "BEGIN; INSERT INTO items (name) VALUES ('leak')"));
    assertThatThrownBy(() -> run(outer, "COMMIT")).isInstanceOf(SQLException.class);
    assertClean();
  }

  @Test
  void aStatementThatStillRunsIsEnded(TestGroup t) throws SQLException {
    t.run(
        "sleeps",
        s -> {
          Connection connection = db.dataSource(s).getConnection();
          new Thread(
                  () ->
                      catchThrowable(
                          () ->
                              run(
                                  connection,
                                  "INSERT INTO items (name) SELECT 'leak' FROM pg_sleep(600)")))
              .start();
          while (run(
                  application,
                  "SELECT pid FROM pg_stat_activity WHERE wait_event = 'PgSleep' AND datname ="
                      + " current_database()")
              .isEmpty()) {
            Thread.sleep(5);
          }
        });
    assertThat(
            run(
                application,
                "SELECT pid FROM pg_stat_activity WHERE wait_event = 'PgSleep' AND datname ="
                    + " current_database()"))
        .isEmpty();
  }

  @Test
  void aKeptConnectionIsAsGoodAsNew(TestScope t) throws SQLException {
    String session =
        "SELECT pg_backend_pid() || ' ' || current_setting('TimeZone') || ' ' ||"
            + " current_setting('transaction_isolation') || ' ' || (to_regclass('scratch') IS"
            + " NULL)";
    List<String> before;
    try (Connection connection = db.dataSource(t).getConnection()) {
      before = run(connection, session);
      connection.setTransactionIsolation(Connection.TRANSACTION_SERIALIZABLE);
      run(connection, "SET TimeZone = 'Asia/Tokyo'; CREATE TEMP TABLE scratch ()");
      connection.setAutoCommit(false);
      run(connection, "DELETE FROM items");
    }
    Set<String> sessions = new HashSet<>();
    for (int i = 0; i < 4; i++) {
      Connection connection = db.dataSource(t).getConnection();
      assertThat(connection.getAutoCommit()).isTrue();
      sessions.addAll(run(connection, session));
    }
    assertThat(sessions).containsAll(before);
    assertClean();
  }

  @Test
  void aTestMayTerminateEverySession(TestGroup t) throws SQLException {
    t.parallelGroup(
        "own copy",
        g -> {
          g.run(
              "terminates",
              s ->
                  run(
                      db.dataSource(s),
                      "DELETE FROM items; SELECT pg_terminate_backend(pid, 5000) FROM"
                          + " pg_stat_activity WHERE datname = current_database() AND pid <>"
                          + " pg_backend_pid()"));
          assertThat(items(db.dataSource(g))).hasSize(2);
        });
  }
}
