package dev.ensuite.helpers.mariadb;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ensuite.Ensuite;
import dev.ensuite.RunStats;
import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.mariadb.internal.server.Installation;
import dev.ensuite.helpers.mariadb.internal.sql.Sql;
import dev.ensuite.helpers.services.Command;
import java.io.InputStream;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.TimeUnit;

/** Each copy has a server to itself, where nothing needs another name. */
class OwnServerTest {
  @Test
  void databasesHaveTheirRealNamesAndLocksAreNotShared(TestGroup t) throws Exception {
    MariaDb db =
        t.use(
            new MariaDb()
                .migrate(
                    Db.folder(
                        t,
                        "V1__a.sql",
                        "CREATE TABLE early (id int); CREATE DATABASE shop; USE shop; CREATE TABLE"
                            + " shops (name text); CREATE DATABASE audit;",
                        "V2__b.sql",
                        "CREATE VIEW names AS SELECT shop.name FROM shops shop; CREATE TABLE"
                            + " audit.seen SELECT count(*) n FROM information_schema.tables WHERE"
                            + " table_schema = 'shop' AND table_name IN ('early', 'shops');")));
    CyclicBarrier both = new CyclicBarrier(2);
    for (String name : List.of("one", "two")) {
      t.parallel(
          name,
          s -> {
            Connection connection = db.dataSource(s).getConnection();
            assertThat(db.address(s).database()).isEqualTo("shop");
            assertThat(
                    Sql.list(
                        connection,
                        "SELECT concat(n, get_lock('import', 0)) FROM audit.seen, (SELECT count(*)"
                            + " FROM shop.names) c"))
                .containsExactly("21");
            both.await(2, TimeUnit.MINUTES);
          });
    }
  }

  @Test
  void aHelperNamesItsDatabase(TestScope t) throws SQLException {
    MariaDb db = t.use(new MariaDb().database("my-shop").migrate(Db.ITEMS));
    assertThat(Db.run(db.dataSource(t), "SELECT count(*) FROM `my-shop`.items"))
        .containsExactly("0");
    assertThatThrownBy(() -> new MariaDb().database("a?b=c"))
        .hasMessageContaining("cannot be the database's name");
  }

  @Test
  void aServerThatAnotherHelperHasHadKeepsNothingOfIt(TestGroup t) {
    t.run(
        "first",
        s ->
            s.use(
                new MariaDb()
                    .migrate(
                        source ->
                            Db.run(
                                source,
                                "CREATE DATABASE one; CREATE DATABASE two; CREATE USER someone"))));
    t.run(
        "second",
        s ->
            assertThat(Db.image(s, s.use(new MariaDb().database("three"))))
                .contains("three")
                .doesNotContain("two", "someone"));
  }

  @Test
  void aValueOfNearlyAWholePacketComesBack(TestGroup t) {
    MariaDb db =
        t.use(
            new MariaDb()
                .setting("max_allowed_packet", "1M")
                .migrate(
                    source ->
                        Db.run(
                            source,
                            "CREATE TABLE doc (id int PRIMARY KEY, name text, body longblob, words"
                                + " longtext); INSERT INTO doc VALUES (1, '', repeat('a', 1000000),"
                                + " repeat('é', 500000))")));
    for (String change : List.of("body = 'b', words = ''", "name = 'icon'", "id = 2")) {
      t.run(
          change,
          s -> {
            assertThat(
                    Db.run(
                        db.dataSource(s),
                        "SELECT body = repeat('a', 1000000) AND words = repeat('é', 500000) FROM"
                            + " doc"))
                .containsExactly("1");
            Db.run(db.dataSource(s), "UPDATE doc SET " + change);
          });
    }
  }

  /** Has more rows, and writes more, than its heap could hold. */
  static class Bulk {
    private static final String FILES =
        " WITH RECURSIVE s (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM s WHERE n < 500) SELECT n,"
            + " repeat('a', 100000) FROM s";

    final MariaDb db =
        new MariaDb()
            .migrate(
                source ->
                    Db.run(
                        source,
                        "CREATE TABLE seeded (id int PRIMARY KEY, body longblob); CREATE TABLE heap"
                            + " (id int, body longblob); INSERT INTO seeded"
                            + FILES));

    @Test
    void writes(TestGroup t) throws SQLException {
      t.run(
          "in bulk",
          s -> {
            Db.run(db.dataSource(s), "INSERT INTO heap SELECT * FROM seeded");
            Db.run(db.dataSource(s), "UPDATE seeded SET body = 'b'");
          });
      assertThat(
              Db.run(
                  db.dataSource(t),
                  "SELECT sum(length(body)) + (SELECT count(*) FROM heap) FROM seeded"))
          .containsExactly("50000000");
    }

    public static void main(String[] arguments) {
      RunStats run = Ensuite.run(Map.of(Installation.HOME_SETTING, arguments[0]), Bulk.class);
      System.out.println(
          "Failures: " + Db.failures(run) + " in " + run.suites().get(0).tests().size());
    }
  }

  @Test
  void rowsNeedNoHeap() throws Exception {
    assertThat(
            Command.java(Bulk.class, System.getProperty(Installation.HOME_SETTING, " "))
                .env("JAVA_TOOL_OPTIONS", "-Xmx40m -XX:TieredStopAtLevel=1")
                .readyTimeout(Duration.ofMinutes(5))
                .run(InputStream.nullInputStream()))
        .contains("Failures: [] in 1");
  }
}
