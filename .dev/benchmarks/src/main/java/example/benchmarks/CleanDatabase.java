package example.benchmarks;

import dev.ensuite.Body;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.postgres.Postgres;
import io.zonky.test.db.postgres.embedded.DatabasePreparer;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import io.zonky.test.db.postgres.embedded.PreparedDbProvider;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.sql.DataSource;

/** The cost of a test that finds a clean database, commits three rows, and is cleaned up after. */
record CleanDatabase(int tables, int seedRows) implements DatabasePreparer {
  private static final int SEEDED_TABLES = 4;

  @Override
  public void prepare(DataSource source) throws SQLException {
    try (Connection connection = source.getConnection()) {
      create(connection);
    }
  }

  private void create(Connection connection) throws SQLException {
    for (int i = 0; i < tables; i++) {
      run(
          connection,
          "CREATE TABLE t"
              + i
              + " (id serial PRIMARY KEY, name text NOT NULL, parent int"
              + (i % 4 == 0 ? "" : " REFERENCES t" + (i - 1))
              + ")");
    }
    run(connection, seed());
  }

  private String seed() {
    return IntStream.range(0, SEEDED_TABLES)
        .mapToObj(
            i ->
                "INSERT INTO t"
                    + i
                    + " (name) SELECT 'seed ' || n FROM generate_series(1, "
                    + seedRows / SEEDED_TABLES
                    + ") n;")
        .collect(Collectors.joining());
  }

  private static void run(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  /** One row goes in a seeded table. The table after it shows whether the database was clean. */
  private static void test(Connection connection) throws SQLException {
    run(connection, "INSERT INTO t0 (name) VALUES ('a')");
    run(connection, "INSERT INTO t8 (id, name) VALUES (1, 'fails if the last test left its row')");
    run(connection, "INSERT INTO t9 (name, parent) VALUES ('c', 1)");
  }

  static void rollBack(Connection connection) throws SQLException {
    connection.setAutoCommit(false);
    test(connection);
    connection.rollback();
    connection.setAutoCommit(true);
  }

  /** The last seeded table has no key pointing at it. */
  static void change(DataSource source) throws SQLException {
    try (Connection connection = source.getConnection();
        Statement statement = connection.createStatement()) {
      if (statement.executeUpdate("UPDATE t3 SET name = 'changed' WHERE id = 2 AND name = 'seed 2'")
              + statement.executeUpdate("DELETE FROM t3 WHERE id = 4")
          != 2) {
        throw new IllegalStateException("The last test's change is still there.");
      }
    }
  }

  static void test(DataSource source) throws SQLException {
    try (Connection connection = source.getConnection()) {
      test(connection);
    }
  }

  void compare(TestGroup t) throws Exception {
    Postgres db = t.use(new Postgres().migrate(this::prepare));
    PreparedDbProvider zonky = PreparedDbProvider.forPreparer(this);

    String url = t.manage(EmbeddedPostgres.start()).getJdbcUrl("postgres", "postgres");
    Connection admin = t.manage(DriverManager.getConnection(url));
    String template = "template_" + tables + "_" + seedRows;
    run(admin, "CREATE DATABASE " + template);
    try (Connection connection = connect(url, template)) {
      create(connection);
    }
    run(admin, "CREATE DATABASE kept_" + template + " TEMPLATE " + template);
    Connection kept = t.manage(connect(url, "kept_" + template));
    String truncate =
        IntStream.range(0, tables)
                .mapToObj(i -> "t" + i)
                .collect(Collectors.joining(", ", "TRUNCATE ", " RESTART IDENTITY;"))
            + seed();

    int slow = tables > 100 ? 3 : 10;
    Body<TestScope> body = s -> test(db.dataSource(s));
    new Race(String.format(Locale.ROOT, "%d tables, %,d seed rows", tables, seedRows))
        .add("Ensuite, in place", 10 * slow, () -> t.run("test", body))
        .add("Ensuite, a test that writes nothing", 10 * slow, () -> t.run("idle", s -> {}))
        .add("zonky's PreparedDbProvider", slow, () -> test(zonky.createDataSource()))
        .add(
            "clone a template, and drop",
            slow,
            () -> {
              run(admin, "CREATE DATABASE clone TEMPLATE " + template);
              try (Connection connection = connect(url, "clone")) {
                test(connection);
              }
              Thread.sleep(3); // or the drop waits 100 ms for the session to exit
              run(admin, "DROP DATABASE clone");
            })
        .add(
            "TRUNCATE and seed again",
            slow,
            () -> {
              test(kept);
              run(kept, truncate);
            })
        .add("roll back (cannot test commits)", 100, () -> rollBack(kept))
        .run(7);
  }

  private static Connection connect(String url, String database) throws SQLException {
    return DriverManager.getConnection(url.replaceFirst("/\\w+\\?", "/" + database + "?"));
  }
}
