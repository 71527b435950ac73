package dev.ensuite.helpers.mariadb;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.Body;
import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.mariadb.internal.sql.Sql;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.SQLIntegrityConstraintViolationException;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import javax.sql.DataSource;

/** A restore finds single rows by their keys, of whatever type, and follows cascades to them. */
class KeysPropertyTest {
  private static final long SEED = Long.getLong("seed", 1);
  private static final int ROWS = 600;

  /** Each type, with how a key of it is made from the number n. */
  private static final Map<String, String> KEYS =
      new TreeMap<>(
          Map.ofEntries(
              Map.entry("smallint", "n - 300"),
              Map.entry("mediumint unsigned", "n + 16000000"),
              Map.entry("bigint unsigned", "18446744073709551615 - n"),
              Map.entry("char(70)", "concat('Key ', n)"),
              Map.entry("varchar(20) CHARACTER SET latin1", "concat(if(n % 50, 'b', 'é'), n)"),
              Map.entry("char(9) CHARACTER SET utf16", "concat('ж', n)"),
              Map.entry("binary(16)", "unhex(concat(lpad(n, 6, '0'), '00'))"),
              Map.entry("date", "DATE '1999-01-01' + INTERVAL n DAY"),
              Map.entry(
                  "datetime(3)",
                  "TIMESTAMP '2020-01-01 00:00:00' + INTERVAL n * 61003000 MICROSECOND"),
              Map.entry(
                  "timestamp(1)",
                  "TIMESTAMP '2020-01-01 00:00:00' + INTERVAL n * 100000 MICROSECOND"),
              Map.entry("decimal(23, 11)", "(n - 300) * 1234567.00000000701"),
              Map.entry(
                  Db.MYSQL ? "varbinary(40)" : "uuid",
                  "concat(left(md5(n), 8), '-1111-', n % 7 + 1, '111-a111-', right(md5(n), 12))")));

  private static final List<String> CHANGES =
      List.of(
          "DELETE FROM p@ WHERE n = #",
          "UPDATE p@ SET note = 'new' WHERE n = #",
          "UPDATE p@ SET id = KEY WHERE n = #",
          "DELETE FROM c@ WHERE n = #",
          "UPDATE c@ SET parent = (SELECT id FROM p@ WHERE n = 5) WHERE n = #; DELETE FROM p@ WHERE"
              + " n = 5",
          "INSERT INTO p@ (id, n) SELECT KEY, 0; INSERT INTO c@ (n, parent) SELECT 1000, KEY",
          "UPDATE p@ SET n = n + 1 WHERE n < #",
          "UPDATE c@ SET n = n + 2000 WHERE n = #");
  private static final String OTHER_COLUMNS =
      "a tinyint DEFAULT 1, b float DEFAULT 1, c double DEFAULT 1, d bit(11) DEFAULT 1, e time(4)"
          + " DEFAULT '1:2:3', f year DEFAULT 2000, g set('x') DEFAULT 'x', h json DEFAULT ('[1]'),"
          + " i point DEFAULT (point(1, 2)), j varchar(300) DEFAULT 'j', k int, l mediumblob"
          + " DEFAULT ('l'), m int AS (a + 1), ";

  final MariaDb db = new MariaDb().migrate(KeysPropertyTest::fill);

  private static void fill(DataSource source) throws SQLException {
    Db.run(
        source,
        "CREATE TABLE numbers (n int PRIMARY KEY) WITH RECURSIVE s (n) AS (SELECT 1 UNION ALL"
            + " SELECT n + 1 FROM s WHERE n < "
            + ROWS
            + ") SELECT n FROM s");
    int number = 0;
    for (Map.Entry<String, String> key : KEYS.entrySet()) {
      Db.run(
          source,
          """
          CREATE TABLE p@ (OTHERS id TYPE NOT NULL, kind enum('a', 'b') DEFAULT 'b' NOT NULL, n int, note text, PRIMARY KEY (id, kind), UNIQUE (id));
          CREATE TABLE c@ (n int PRIMARY KEY, parent TYPE NULL, boss int,
            FOREIGN KEY (parent) REFERENCES p@ (id) ON DELETE CASCADE ON UPDATE CASCADE,
            FOREIGN KEY (boss) REFERENCES c@ (n) ON DELETE SET NULL);
          CREATE TABLE g@ (child int, n int, PRIMARY KEY (child, n),
            FOREIGN KEY (child) REFERENCES c@ (n) ON DELETE CASCADE ON UPDATE CASCADE);
          INSERT INTO p@ (id, n) SELECT #, n FROM numbers;
          INSERT INTO c@ SELECT n, CASED, nullif(n DIV 2, 0) FROM p@ ORDER BY n;
          INSERT INTO g@ SELECT n, 1 FROM numbers
          """
              .replace("CASED", key.getKey().contains("char") ? "upper(id)" : "id")
              .replace("OTHERS", OTHER_COLUMNS)
              .replace("TYPE", key.getKey())
              .replace("#", key.getValue())
              .replace("@", "" + number++));
    }
  }

  private String image(TestScope t, int number) throws SQLException {
    return Sql.rows(
            DriverManager.getConnection(db.jdbcUrl(t) + "&allowMultiQueries=true"),
            "SELECT hex(id), n, note, j FROM p@ ORDER BY n, 1; SELECT n, hex(parent), boss FROM c@ ORDER BY n; SELECT * FROM g@ ORDER BY 1"
                .replace("@", "" + number))
        .toString();
  }

  private void disturb(TestScope t, int number, Random random) throws SQLException {
    Connection connection = DriverManager.getConnection(db.jdbcUrl(t) + "&allowMultiQueries=true");
    for (int i = 0; i < 4; i++) {
      String key =
          List.copyOf(KEYS.values())
              .get(number)
              .replaceAll("\\bn\\b", "" + (ROWS + 1 + random.nextInt(99)));
      String sql =
          CHANGES
              .get(random.nextInt(CHANGES.size()))
              .replace("KEY", key)
              .replace("@", "" + number)
              .replace("#", "" + (random.nextBoolean() ? 50 : 1 + random.nextInt(12)));
      t.log("%s", sql);
      try {
        Sql.run(connection, sql);
      } catch (SQLIntegrityConstraintViolationException partOfTheTest) {
        t.log("It was refused.");
      }
    }
  }

  @Test
  void eachScopeFindsWhatItsParentLeft(TestGroup t) throws SQLException {
    Random random = new Random(SEED);
    for (int i = 0; i < KEYS.size(); i++) {
      int number = i;
      String seeded = image(t, number);
      t.group(
          List.copyOf(KEYS.keySet()).get(number),
          parent -> {
            disturb(parent, number, random);
            String left = image(parent, number);
            Body<TestScope> child =
                s -> {
                  assertThat(image(s, number)).isEqualTo(left);
                  disturb(s, number, random);
                };
            parent.run("first", child);
            parent.run("second", child);
            parent.parallel("copy", child);
          });
      assertThat(image(t, number)).isEqualTo(seeded);
    }
  }

  private long rowsRead(TestScope t) throws SQLException {
    try (Connection connection = db.dataSource(t).getConnection()) {
      return Sql.rows(
              connection,
              "SHOW GLOBAL STATUS WHERE variable_name IN ('Handler_read_next',"
                  + " 'Handler_read_rnd_next', 'Handler_write')")
          .stream()
          .mapToLong(row -> Long.parseLong(row.get(1)))
          .sum();
    }
  }

  /** The server counts the rows that it has handled, which include those of its own reports. */
  @Test
  void aRestoreHandlesNoMoreRowsThanTheTestChanged(TestGroup t) throws SQLException {
    AtomicLong atTheEnd = new AtomicLong();
    t.run("nothing", s -> atTheEnd.set(rowsRead(s)));
    long idle = rowsRead(t) - atTheEnd.get();
    for (int i = 0; i < KEYS.size(); i++) {
      String table = "p" + i;
      t.run(
          "edits",
          s -> {
            Db.run(db.dataSource(s), "UPDATE " + table + " SET note = 'new' WHERE n IN (7, 400)");
            assertThat(db.changes(s).updated(table)).hasSize(2);
            Db.run(db.dataSource(s), "UPDATE " + table + " SET note = 'new' WHERE n = 8");
            atTheEnd.set(rowsRead(s));
          });
      assertThat(rowsRead(t) - atTheEnd.get() - idle)
          .as(List.copyOf(KEYS.keySet()).get(i))
          .isLessThan(ROWS / 2);
    }
    t.run(
        "cascades",
        s -> {
          Db.run(db.dataSource(s), "DELETE FROM p0 WHERE n = 400");
          atTheEnd.set(rowsRead(s));
        });
    assertThat(rowsRead(t) - atTheEnd.get() - idle).isLessThan(ROWS / 2);
  }
}
