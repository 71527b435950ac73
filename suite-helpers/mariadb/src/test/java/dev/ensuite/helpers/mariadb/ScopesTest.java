package dev.ensuite.helpers.mariadb;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.zaxxer.hikari.HikariDataSource;
import dev.ensuite.Body;
import dev.ensuite.Ensuite;
import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.mariadb.internal.sql.Sql;
import dev.ensuite.helpers.services.Changes;
import dev.ensuite.helpers.services.Snapshot;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import javax.sql.DataSource;

class ScopesTest {
  final MariaDb db = Db.rich();

  @Test
  void changesShowCascadesAndTriggers(TestScope t) throws SQLException {
    Db.run(db.dataSource(t), "DELETE FROM owners WHERE id = 2");
    Db.run(db.dataSource(t), "UPDATE owners SET name = 'new' WHERE id = 1");
    Db.run(db.dataSource(t), "INSERT INTO pets (owner) VALUES (1)");
    Changes changes = db.changes(t);
    assertThat(changes.tables())
        .containsExactly("archive.gone", "audit", "owners", "pets", "visits");
    assertThat(changes.updated("owners"))
        .containsExactly(
            new Changes.Row(Map.of("id", "1", "name", "first"), Map.of("id", "1", "name", "new")));
    assertThat(changes.deleted("pets"))
        .singleElement()
        .matches(row -> row.get("label").equals("pet 2"));
    assertThat(changes.inserted("audit")).hasSize(2);
  }

  @Test
  void snapshotRestoreAndReset(TestScope t) throws SQLException {
    DataSource source = db.dataSource(t);
    Db.run(source, "DELETE FROM pets WHERE id > 1");
    Snapshot saved = db.snapshot(t);
    db.reset(t);
    assertThat(Db.run(source, "SELECT id FROM pets")).hasSize(3);
    Db.run(source, "DROP VIEW a_count");
    db.restore(t, saved);
    assertThat(Db.run(source, "SELECT n FROM a_count")).containsExactly("1");
  }

  @Test
  void aRoleOrUserHasOnlyItsOwnRightsInEveryCopy(TestGroup t) {
    Body<TestScope> check =
        s -> {
          assertThat(Db.run(db.dataSource(s, "reader"), "SELECT next_of(count(*)) FROM owners"))
              .containsExactly("4");
          assertThatThrownBy(() -> Db.run(db.dataSource(s, "reader"), "DELETE FROM owners"))
              .hasMessageContaining("denied");
          assertThat(Db.run(db.dataSource(s, "keeper"), "SELECT id FROM pets")).hasSize(3);
          assertThatThrownBy(() -> Db.run(db.dataSource(s, "keeper"), "SELECT weight FROM pets"))
              .hasMessageContaining("denied");
        };
    t.run("in place", check);
    t.parallel("on a copy", check);
    assertThatThrownBy(() -> db.dataSource(t, "no' such"))
        .hasMessageContainingAll("no role or user 'no' such'", "keeper");
  }

  @Test
  void aStatementThatOutlivesItsScopeNeverCommits(TestGroup t) throws Exception {
    AtomicReference<DataSource> kept = new AtomicReference<>();
    List<Connection> leaked = new ArrayList<>();
    t.run(
        "leaks",
        s -> {
          kept.set(db.dataSource(s));
          leaked.add(kept.get().getConnection());
          leaked.add(DriverManager.getConnection(db.address(s).jdbcUrl(), "reader", "reads"));
          Connection busy = DriverManager.getConnection(db.jdbcUrl(s));
          CompletableFuture.runAsync(
              () ->
                  catchThrowable(() -> Sql.run(busy, "INSERT INTO audit (what) SELECT sleep(60)")));
          while (Db.run(
                  kept.get(),
                  "SELECT 1 FROM information_schema.processlist WHERE state = 'User sleep'")
              .isEmpty()) {
            Thread.sleep(5);
          }
        });
    for (Connection connection : leaked) {
      assertThat(connection.isValid(5)).isFalse();
    }
    assertThatThrownBy(kept.get()::getConnection).hasMessageContaining("ended with");
    assertThat(
            Db.run(
                db.dataSource(t),
                "SELECT 1 FROM information_schema.processlist WHERE state = 'User sleep'"))
        .isEmpty();
    assertThat(db.changes(t).tables()).isEmpty();
  }

  @Test
  void aTestCannotChangeWhatNoRestoreWouldUndo(TestScope t) {
    for (String sql :
        List.of("SET sql_log_bin = 0", "SET GLOBAL max_connections = 5", "DELETE FROM mysql.db")) {
      assertThatThrownBy(() -> Db.run(db.dataSource(t), sql)).hasMessageContaining("denied");
    }
  }

  @Test
  void aPoolOutlivesSchemaChanges(TestGroup t) throws SQLException {
    HikariDataSource pool = t.manage(new HikariDataSource());
    pool.setJdbcUrl(db.jdbcUrl(t));
    pool.setMaximumPoolSize(1);
    List<String> session = Db.run(pool, "SELECT connection_id()");
    t.run("drops", s -> Db.run(pool, "DROP TABLE visits"));
    assertThat(Db.run(pool, "SELECT connection_id() FROM visits LIMIT 1")).isEqualTo(session);
  }

  @Test
  void aTransactionLeftOnAnOuterConnectionNeverCommits(TestGroup t) throws SQLException {
    Connection viaPort = DriverManager.getConnection(db.jdbcUrl(t));
    Connection direct = db.dataSource(t).getConnection();
    Connection idle = db.dataSource(t).getConnection();
    t.run(
        "leaves two open",
        s -> {
          viaPort.setAutoCommit(false);
          Sql.run(viaPort, "DELETE FROM visits");
          direct.setAutoCommit(false);
          Sql.run(direct, "SELECT * FROM owners");
          Sql.run(idle, "INSERT INTO owners (name) VALUES ('gone')");
        });
    assertThatThrownBy(viaPort::commit).isInstanceOf(SQLException.class);
    assertThat(direct.isValid(5)).as("it had only read").isTrue();
    assertThat(Sql.list(idle, "SELECT note FROM visits")).hasSize(3);
    assertThat(db.changes(t).tables()).isEmpty();
  }

  static class HoldsALock {
    final MariaDb db = new MariaDb().migrate(Db.ITEMS);

    @Test
    void parent(TestGroup t) throws SQLException {
      Connection open = db.dataSource(t).getConnection();
      Sql.run(open, "BEGIN");
      Sql.run(open, "SELECT * FROM items");
      t.run("child", s -> Db.run(db.dataSource(s), "INSERT INTO items () VALUES ()"));
      open.close();
      t.run("next", s -> assertThat(Db.run(db.dataSource(s), "SELECT id FROM items")).isEmpty());
    }
  }

  @Test
  void aRestoreThatIsBlockedFailsItsTestAndNotTheNext() {
    assertThat(Db.failures(Ensuite.run(HoldsALock.class)))
        .singleElement()
        .asString()
        .contains("child: ", "An open transaction holds a lock");
  }
}
