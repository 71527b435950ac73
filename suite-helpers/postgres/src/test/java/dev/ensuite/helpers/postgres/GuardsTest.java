package dev.ensuite.helpers.postgres;

import static dev.ensuite.helpers.postgres.Db.add;
import static dev.ensuite.helpers.postgres.Db.items;
import static dev.ensuite.helpers.postgres.Db.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ensuite.Ensuite;
import dev.ensuite.RunStats;
import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.postgres.internal.install.Installation;
import dev.ensuite.helpers.postgres.internal.install.ServerUrl;
import dev.ensuite.helpers.services.spi.Machine;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import javax.sql.DataSource;

/** What must fail, seen from an inner run that uses this run's server as an existing one. */
class GuardsTest {
  static class Mistakes {
    final Postgres db = new Postgres().migrate(Db.ITEMS);

    @Test
    void asksWithTheParentsScope(TestGroup t) {
      t.parallel("asks", s -> db.dataSource(t));
    }

    @Test
    void writesThroughTheParentsSource(TestGroup t) throws SQLException {
      DataSource parents = db.dataSource(t);
      t.parallel("reads", s -> items(parents));
      t.join();
      assertThat(t.failed()).isFalse();
      t.parallel("writes", s -> add(parents, "shared"));
      t.join();
      assertThat(items(parents)).containsExactly("1 seed");
    }

    @Test
    void needsACopyOfANewSchemaInUse(TestGroup t) throws SQLException {
      Connection open = db.dataSource(t).getConnection();
      run(open, "CREATE TABLE extra (id int)");
      t.run("serial is fine", s -> run(open, "INSERT INTO extra VALUES (1)"));
      assertThat(run(open, "TABLE extra")).isEmpty();
      run(open, "BEGIN; INSERT INTO extra VALUES (2)");
      t.parallel("copies", s -> db.dataSource(s));
    }

    @Test
    void blocksARestore(TestGroup t) throws SQLException {
      Connection open = db.dataSource(t).getConnection();
      run(open, "BEGIN; SELECT * FROM items FOR UPDATE");
      t.run(
          "owns the state",
          s -> {
            add(db.dataSource(s), "dirty");
            run(open, "SELECT * FROM items FOR UPDATE");
          });
      run(open, "ROLLBACK");
      t.run("next", s -> assertThat(items(db.dataSource(s))).containsExactly("1 seed"));
    }
  }

  @Test
  void eachMistakeIsExplainedOnce(TestScope t) throws SQLException {
    RunStats inner = Ensuite.run(Db.sameServer(t), Mistakes.class);
    assertThat(inner.failures()).isEmpty();
    assertThat(inner.suites().get(0).tests().stream().flatMap(test -> Db.failures(test).stream()))
        .satisfiesExactly(
            failure -> assertThat(failure).startsWith("asks:").contains("that is s, not t"),
            failure ->
                assertThat(failure)
                    .startsWith("owns the state: Cannot restore the database")
                    .contains("An open transaction holds a lock"),
            failure ->
                assertThat(failure)
                    .startsWith("copies:")
                    .contains("could not be copied while connections to it were open"),
            failure ->
                assertThat(failure)
                    .startsWith("writesThroughTheParentsSource: Something changed the database"));
  }

  static class Leaves {
    static volatile String database;
    final Postgres db = new Postgres();

    @Test
    void notes(TestScope t) throws SQLException {
      database =
          run(DriverManager.getConnection(db.jdbcUrl(t)), "SELECT current_database()").get(0);
    }
  }

  @Test
  void anExistingServerLosesOnlyWhatOurOwnAndDeadRunsMade(TestScope t) throws SQLException {
    Postgres outer = t.use(new Postgres());
    DataSource server = outer.dataSource(t);
    String dead = "ensuite_" + "d".repeat(24) + "_1";
    for (String name : List.of(dead, "ensuite_of_a_colleague")) {
      run(server, "CREATE DATABASE " + name);
    }
    String names = "SELECT datname::text FROM pg_database UNION SELECT rolname FROM pg_roles";
    Map<String, String> settings = Map.of(ServerUrl.SETTING, outer.jdbcUrl(t));
    List<String> before = run(server, names);
    assertThat(Ensuite.run(settings, Leaves.class).passed()).isTrue();
    assertThat(before).contains(dead).doesNotContain(Leaves.database);
    before.remove(dead);
    assertThat(run(server, names)).containsExactlyInAnyOrderElementsOf(before);
    run(server, "DROP DATABASE ensuite_of_a_colleague");
  }

  @Test
  void aBadUrlIsRefusedWithoutItsPassword(TestGroup t) throws Exception {
    Postgres outer = t.use(new Postgres());
    run(outer.dataSource(t), "CREATE ROLE plain LOGIN PASSWORD 'hush'");
    t.cleanup(() -> run(outer.dataSource(t), "DROP ROLE plain"));
    String server = outer.jdbcUrl(t).replaceFirst("\\?.*", "");
    Map.of(
            "postgres://me:hush@127.0.0.1/db",
            "accepts jdbc:postgresql://HOST:PORT",
            server + "?user=plain&password=hush",
            "as a superuser",
            server + "?user=plain&password=hush2",
            "password authentication failed",
            server + "?user=plain&password=hush%",
            "bare %")
        .forEach(
            (url, message) ->
                t.run(
                    message,
                    s ->
                        assertThat(
                                Ensuite.run(Map.of(ServerUrl.SETTING, url), Leaves.class)
                                    .suites()
                                    .get(0)
                                    .failures()
                                    .get(0))
                            .hasMessageContaining(ServerUrl.SETTING)
                            .hasMessageContaining(message)
                            .hasMessageNotContaining("hush")));
  }

  @Test
  void anUnsupportedPlatformNamesTheSetting(TestScope t) {
    assertThatThrownBy(() -> Installation.of(Machine.of(t), "freebsd-amd64"))
        .hasMessageContainingAll("freebsd-amd64", ServerUrl.SETTING);
    assertThatThrownBy(() -> Installation.of(Machine.of(t), "alpine-arm64"))
        .hasMessageContainingAll("binaries-linux-arm64v8-alpine", ServerUrl.SETTING);
  }
}
