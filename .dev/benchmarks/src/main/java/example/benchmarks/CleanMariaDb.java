package example.benchmarks;

import dev.ensuite.Action;
import dev.ensuite.TestGroup;
import dev.ensuite.helpers.mariadb.MariaDb;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Collections;
import java.util.function.Function;
import javax.sql.DataSource;

/**
 * The cost of a test that finds a clean MariaDB database, commits three rows and is cleaned up
 * after.
 */
record CleanMariaDb(int tables) {
  private static final int SEEDED_TABLES = 4;
  private static final int SEED_ROWS = 50;

  static void compare(TestGroup t) throws Exception {
    CleanMariaDb usual = new CleanMariaDb(40);
    CleanMariaDb large = new CleanMariaDb(400);
    MariaDb db = t.use(new MariaDb().migrate(usual::prepare));
    MariaDb largeDb = new MariaDb().migrate(large::prepare);
    MariaDb syncing =
        new MariaDb()
            .setting("debug_no_sync", "0")
            .setting("innodb_flush_log_at_trx_commit", "1")
            .migrate(usual::prepare);
    new Race("A clean MariaDB")
        .add("Ensuite, 40 tables", 200, () -> t.run("test", s -> test(db.dataSource(s))))
        .add(
            "Ensuite, a parallel scope's copy",
            200,
            () -> {
              t.parallel("test", s -> test(db.dataSource(s)));
              t.join();
            })
        .addMeasured(
            "Ensuite, 400 tables",
            () ->
                time(
                    t,
                    g -> {
                      g.use(largeDb);
                      return () -> g.run("test", s -> test(largeDb.dataSource(s)));
                    },
                    200))
        .addMeasured("TRUNCATE and seed again, on the same server", () -> usual.timeTruncate(t, db))
        .addMeasured(
            "TRUNCATE and seed again, on one that syncs, as by default",
            () -> usual.timeTruncate(t, syncing))
        .run(7);
    new Race("Two rows edited")
        .addMeasured("in a table of 5", () -> timeEdit(t, 5))
        .addMeasured("in a table of 200,000", () -> timeEdit(t, 200_000))
        .addMeasured("in a table of 1,000,000", () -> timeEdit(t, 1_000_000))
        .run(7);
  }

  private static double timeEdit(TestGroup t, int rows) {
    MariaDb db =
        new MariaDb()
            .migrate(
                "rows " + rows,
                source ->
                    run(
                        source,
                        "CREATE TABLE big (id int PRIMARY KEY, name varchar(40)) SELECT seq id,"
                            + " md5(seq) name FROM seq_1_to_"
                            + rows));
    return time(
        t,
        g -> {
          g.use(db);
          return () ->
              g.run(
                  "test",
                  s -> run(db.dataSource(s), "UPDATE big SET name = 'new' WHERE id IN (2, 4)"));
        },
        100);
  }

  private static void run(DataSource source, String statement) throws SQLException {
    try (Connection connection = source.getConnection();
        Statement sql = connection.createStatement()) {
      sql.execute(statement);
    }
  }

  private double timeTruncate(TestGroup t, MariaDb helper) {
    return time(
        t,
        g -> {
          DataSource source = g.use(helper).dataSource(g);
          return () -> {
            test(source);
            truncate(source);
          };
        },
        10);
  }

  private static double time(TestGroup t, Function<TestGroup, Action> setUp, int times) {
    long[] nanos = {0};
    t.group(
        "round",
        g -> {
          Action test = setUp.apply(g);
          test.run();
          long start = System.nanoTime();
          for (int i = 0; i < times; i++) {
            test.run();
          }
          nanos[0] = System.nanoTime() - start;
          g.run("so that the group has one", s -> {});
        });
    return nanos[0] / 1e6 / times;
  }

  private void prepare(DataSource source) throws SQLException {
    try (Connection connection = source.getConnection();
        Statement sql = connection.createStatement()) {
      for (int i = 0; i < tables; i++) {
        sql.execute(
            "CREATE TABLE t"
                + i
                + " (id bigint AUTO_INCREMENT PRIMARY KEY, name varchar(40), parent bigint, INDEX"
                + " (name)"
                + (i == 0 ? ")" : ", FOREIGN KEY (parent) REFERENCES t" + (i - 1) / 2 + " (id))"));
      }
      seed(sql);
    }
  }

  private static void seed(Statement sql) throws SQLException {
    for (int i = 0; i < SEEDED_TABLES; i++) {
      sql.execute(
          "INSERT INTO t"
              + i
              + " (name) VALUES "
              + String.join(",", Collections.nCopies(SEED_ROWS, "('seed')")));
    }
  }

  private void truncate(DataSource source) throws SQLException {
    try (Connection connection = source.getConnection();
        Statement sql = connection.createStatement()) {
      sql.execute("SET foreign_key_checks = 0");
      for (int i = 0; i < tables; i++) {
        sql.execute("TRUNCATE t" + i);
      }
      seed(sql);
    }
  }

  private static void test(DataSource source) throws SQLException {
    try (Connection connection = source.getConnection();
        Statement sql = connection.createStatement()) {
      for (int table : new int[] {0, 1, 10}) {
        sql.execute("INSERT INTO t" + table + " (name) VALUES ('test')");
      }
      try (ResultSet count = sql.executeQuery("SELECT count(*) FROM t10")) {
        if (!count.next() || count.getInt(1) != 1) {
          throw new IllegalStateException("The database was not clean");
        }
      }
    }
  }
}
