package dev.ensuite.helpers.mariadb;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.mariadb.internal.sql.Sql;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicReference;
import javax.sql.DataSource;

/** Whatever a test does, the next finds what a fresh copy has. The judge is mariadb-dump. */
class RestorePropertyTest {
  private static final long SEED = Long.getLong("seed", 1);
  private static final List<String> ROWS =
      List.of(
          "INSERT INTO owners (name) VALUES ('o#')",
          "INSERT INTO owners (name) VALUES ('first')",
          "INSERT IGNORE INTO owners (name) VALUES ('first')",
          "BEGIN; INSERT INTO pets (owner) VALUES (1); SELECT nextval(tickets); ROLLBACK",
          "BEGIN; INSERT INTO parts VALUES (); ROLLBACK",
          "INSERT INTO pets (owner, weight) VALUES (2, #.7)",
          "DELETE FROM owners WHERE id = # % 3",
          "UPDATE owners SET id = id + 10# WHERE id = 1",
          "UPDATE owners SET name = upper(name)",
          "REPLACE INTO owners VALUES (2, 'r#')",
          "DELETE FROM visits LIMIT 1",
          "TRUNCATE visits",
          "TRUNCATE TABLE audit",
          "DELETE FROM audit WHERE id = 2",
          "UPDATE `odd-types` SET hidden = #",
          "DELETE FROM `odd-types` WHERE n = 18446744073709551615",
          "INSERT INTO `odd-types` (k, n) VALUES (x'00ff', 18446744073709551613)",
          "INSERT INTO queue VALUES ()",
          "DO setval(tickets, 500#)",
          "UPDATE prices SET cents = #",
          "DELETE HISTORY FROM prices",
          "INSERT INTO parts VALUES ()",
          "UPDATE docs SET doc = NULL",
          "DELETE FROM docs",
          "UPDATE exact SET note = '#'",
          "DELETE FROM exact",
          "XA START 'x'; DELETE FROM pets LIMIT 1; XA END 'x'; XA PREPARE 'x'; XA COMMIT 'x'");
  private static final List<String> SCHEMA =
      List.of(
          "ALTER TABLE owners ADD c# int DEFAULT 3",
          "ALTER TABLE owners AUTO_INCREMENT = 90#",
          "ALTER TABLE audit ENGINE = InnoDB",
          "ALTER TABLE parts TRUNCATE PARTITION p0",
          "CREATE INDEX i# ON visits (day)",
          "CREATE TABLE t# AS SELECT * FROM owners",
          "RENAME TABLE owners TO was_owners, was_owners TO people",
          "DROP TABLE visits",
          "DROP TRIGGER noted",
          "CREATE TRIGGER g# AFTER INSERT ON pets FOR EACH ROW PRECEDES also_noted SET @a = 1",
          "CREATE OR REPLACE VIEW a_count AS SELECT # AS n",
          "DROP FUNCTION next_of",
          "CREATE PROCEDURE p#() DO 1",
          "CALL sneak()",
          "ALTER EVENT nightly DISABLE",
          "ALTER SEQUENCE tickets INCREMENT BY 7 RESTART",
          "ALTER DATABASE COLLATE utf8mb4_bin",
          "GRANT DELETE ON pets TO reader",
          "REVOKE SELECT ON owners FROM reader",
          "CREATE USER u# IDENTIFIED BY 'x'",
          "DROP USER reader",
          "CREATE DATABASE d#; CREATE TABLE d#.a (id int)",
          "DROP DATABASE archive",
          "DROP DATABASE test",
          "DROP TABLE archive.gone");

  final MariaDb db = Db.rich();

  private void disturb(TestScope t, Random random, int statements, boolean schema)
      throws SQLException {
    Connection connection = DriverManager.getConnection(db.jdbcUrl(t) + "&allowMultiQueries=true");
    for (int i = 0; i < statements; i++) {
      List<String> kind = schema && random.nextInt(3) == 0 ? SCHEMA : ROWS;
      String sql = kind.get(random.nextInt(kind.size())).replace("#", "" + random.nextInt(10));
      t.log(sql);
      try {
        Sql.run(connection, sql);
        if (sql.equals("DROP DATABASE test")) {
          return;
        }
      } catch (SQLException e) {
        // Any other failure is part of the test.
        assertThat(e.getErrorCode() == 1064 && !Db.MYSQL).as(sql).isFalse();
        connection.close();
        connection = DriverManager.getConnection(db.jdbcUrl(t) + "&allowMultiQueries=true");
      }
    }
  }

  private String image(TestScope t) throws Exception {
    DataSource source = db.dataSource(t);
    return Db.image(t, db)
        + Db.run(
            source,
            "SELECT concat_ws(' ', hex(k), hex(picture), hex(place), hex(latin), hex(wide), hidden,"
                + " mood + 0, flags + 0) FROM `odd-types`")
        + Db.run(
            source,
            Db.MYSQL
                ? "SELECT concat_ws(' ', json_type(doc), json_type(doc->'$.price'),"
                    + " json_type(doc->'$.\"a b\"[1]'), json_type(doc->'$.raw'),"
                    + " json_type(doc->'$.at')) FROM docs"
                : "SELECT nextval(tickets)")
        + Db.run(source, "SELECT weight + 0e0 FROM pets");
  }

  @Test
  void theNextTestFindsTheMigratedDatabase(TestGroup t) {
    Random random = new Random(SEED);
    AtomicReference<String> fresh = new AtomicReference<>();
    t.run("fresh", s -> fresh.set(image(s)));
    for (int round = 0; round < 60; round++) {
      boolean schema = round % 2 == 1;
      t.run(
          "round " + round,
          s -> {
            assertThat(image(s)).isEqualTo(fresh.get());
            disturb(s, random, 1 + random.nextInt(6), schema);
          });
    }
    t.parallel("a copy", s -> assertThat(image(s)).isEqualTo(fresh.get()));
  }

  @Test
  void childrenFindWhatTheirParentLeft(TestGroup t) {
    Random random = new Random(SEED + 1);
    for (int round = 0; round < 12; round++) {
      t.group(
          "round " + round,
          parent -> {
            disturb(parent, random, 5, false);
            Db.run(
                db.dataSource(parent),
                "CREATE TABLE more (id int AUTO_INCREMENT PRIMARY KEY) AUTO_INCREMENT = 7");
            AtomicReference<String> left = new AtomicReference<>();
            parent.run(
                "first",
                s -> {
                  left.set(image(s));
                  disturb(s, random, 6, true);
                });
            parent.run("second", s -> assertThat(image(s)).isEqualTo(left.get()));
            parent.parallel(
                "copy",
                s -> {
                  assertThat(image(s)).isEqualTo(left.get());
                  disturb(s, random, 6, true);
                });
          });
    }
  }
}
