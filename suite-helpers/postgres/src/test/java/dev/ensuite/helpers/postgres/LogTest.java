package dev.ensuite.helpers.postgres;

import static dev.ensuite.helpers.postgres.Db.add;
import static dev.ensuite.helpers.postgres.Db.items;
import static dev.ensuite.helpers.postgres.Db.run;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.Ensuite;
import dev.ensuite.RunStats;
import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.postgres.internal.install.ServerUrl;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;

/** A restore goes where the log points, and the log's blind spots hide nothing. */
class LogTest {
  private static final Migration WIDE =
      source ->
          run(
              source,
              "CREATE TABLE big AS SELECT n AS id, md5(n::text) AS note FROM generate_series(1,"
                  + " 30000) n; CREATE MATERIALIZED VIEW total AS SELECT count(*) FROM big; CREATE"
                  + " SEQUENCE idle; SELECT nextval('idle')");
  private static final String CONTENT =
      "SELECT md5(string_agg(big::text, '' ORDER BY id)) FROM big";

  // The setting gives it a server on which nothing else fills the log.
  final Postgres db =
      new Postgres()
          .setting("wal_compression", "on")
          .setting("full_page_writes", "on")
          .migrate(Db.ITEMS)
          .migrate(WIDE);

  /** A new database is scanned once. */
  private static void settle(TestGroup t, Postgres helper) {
    t.run("first", s -> add(helper.dataSource(s), "first"));
  }

  private static void touchesNothingElse(TestGroup t, Postgres helper) throws SQLException {
    settle(t, helper);
    Connection holder = helper.dataSource(t).getConnection();
    run(holder, "BEGIN; LOCK big; REFRESH MATERIALIZED VIEW total; ALTER SEQUENCE idle RESTART");
    t.run(
        "a scan would wait for the locks",
        s -> {
          run(
              helper.dataSource(s),
              "CHECKPOINT; SET synchronous_commit = off; INSERT INTO items (name) SELECT"
                  + " md5(n::text) FROM generate_series(1, 20000) n");
          helper.address(s);
        });
    run(holder, "ROLLBACK");
    assertThat(items(helper.dataSource(t))).containsExactly("1 seed");
  }

  @Test
  void whatATestDidNotTouchIsNotRead(TestGroup t) throws SQLException {
    touchesNothingElse(t, db);
  }

  static class AsAGuest {
    final Postgres db = new Postgres().migrate(Db.ITEMS).migrate(WIDE);

    @Test
    void works(TestGroup t) throws SQLException {
      touchesNothingElse(t, db);
    }
  }

  @Test
  void norOnAnExistingServer(TestScope t) {
    RunStats inner = Ensuite.run(Map.of(ServerUrl.SETTING, db.jdbcUrl(t)), AsAGuest.class);
    assertThat(Db.failures(inner.suites().get(0).tests().get(0))).isEmpty();
    assertThat(inner.passed()).isTrue();
  }

  @Test
  void onlyTheChangedRowsAreWritten(TestGroup t) throws SQLException {
    List<String> content = run(db.dataSource(t), CONTENT);
    String others =
        "SELECT md5(string_agg(ctid::text || xmin, '' ORDER BY id)) FROM big WHERE id NOT IN (7,"
            + " 20000)";
    List<String> untouched = run(db.dataSource(t), others);
    for (int i = 0; i < 3; i++) {
      t.run(
          "two rows",
          s ->
              run(
                  db.dataSource(s),
                  "UPDATE big SET note = '' WHERE id = 7; DELETE FROM big WHERE id = 20000"));
    }
    assertThat(run(db.dataSource(t), others)).isEqualTo(untouched);
    for (String all : List.of("DELETE FROM big; VACUUM big", "TRUNCATE big", "VACUUM FULL big")) {
      t.run(
          all,
          s -> {
            for (String statement : all.split(";", -1)) {
              run(db.dataSource(s), statement);
            }
          });
      assertThat(run(db.dataSource(t), CONTENT)).as(all).isEqualTo(content);
    }
  }

  @Test
  void aSmallTableKeepsItsOrder(TestGroup t) throws SQLException {
    add(db.dataSource(t), "second");
    t.run("moves the first", s -> run(db.dataSource(s), "UPDATE items SET name = '' WHERE id = 1"));
    assertThat(run(db.dataSource(t), "SELECT name FROM items")).containsExactly("seed", "second");
  }

  @Test
  void aTransactionThatWroteEarlierCommitsWithoutAnotherWrite(TestGroup t) throws SQLException {
    settle(t, db);
    Connection slow = db.dataSource(t).getConnection();
    for (String begin : List.of("BEGIN", "BEGIN; SAVEPOINT s", "the log is lost")) {
      run(
          slow,
          begin.replace("the log is lost", "BEGIN")
              + "; UPDATE big SET note = 'late' WHERE id = 1");
      if (!begin.startsWith("BEGIN")) {
        run(db.dataSource(t), "SELECT pg_switch_wal(); CHECKPOINT");
      }
      settle(t, db);
      settle(t, db);
      t.run("commits it", s -> run(slow, "COMMIT"));
      assertThat(run(db.dataSource(t), "SELECT id FROM big WHERE note = 'late'"))
          .as(begin)
          .isEmpty();
    }
  }

  @Test
  void aSequenceMovesWithinTheValuesThatAreLogged(TestGroup t) throws SQLException {
    settle(t, db);
    run(db.dataSource(t), "SELECT nextval('idle')");
    for (String begin : List.of("BEGIN", "BEGIN; SAVEPOINT s", "BEGIN")) {
      t.run(
          "draws",
          s ->
              assertThat(run(db.dataSource(s), begin + "; SELECT nextval('idle'); ROLLBACK"))
                  .containsExactly("3"));
    }
  }
}
