package example.benchmarks;

import dev.ensuite.Action;
import dev.ensuite.Body;
import dev.ensuite.Ensuite;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.postgres.Postgres;
import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;

/** How the cost of a test grows with what it did not touch. It runs in a heap of 256 MB. */
public final class ResetCost {
  private static final int TESTS = 300;
  private static final CleanDatabase USUAL = new CleanDatabase(40, 200);

  private final TestGroup group;

  private ResetCost(TestGroup group) {
    this.group = group;
  }

  static void fork() throws IOException, InterruptedException {
    System.out.print(
        Jvm.run(
            "-Xmx256m",
            "-Densuite.timeout=off",
            "-cp",
            System.getProperty("java.class.path"),
            ResetCost.class.getName()));
  }

  public static void main(String[] args) {
    Benchmarks.exit(Ensuite.dryRunGroup(t -> new ResetCost(t).compare()));
  }

  private void compare() throws Exception {
    Postgres usual = of(USUAL);
    Postgres aged = of(USUAL);
    Postgres tables400 = of(new CleanDatabase(400, 200));
    Postgres tables2000 = of(new CleanDatabase(2000, 200));
    Postgres million = of(new CleanDatabase(40, 1_000_000));
    Postgres five = of(new CleanDatabase(40, 4 * 5));
    Postgres large = of(new CleanDatabase(40, 4 * 200_000));
    time(aged, 10_000, 1, Kind.IN_PLACE);
    new Race("A test")
        .addMeasured("40 tables", () -> time(usual, Kind.IN_PLACE))
        .addMeasured("a rollback", () -> time(usual, Kind.ROLLBACK))
        .addMeasured("400 tables", () -> time(tables400, Kind.IN_PLACE))
        .addMeasured("2,000 tables", () -> time(tables2000, Kind.IN_PLACE))
        .addMeasured("a million seed rows", () -> time(million, Kind.IN_PLACE))
        .addMeasured("a parallel scope's copy", () -> time(usual, Kind.COPY))
        .run(7);
    new Race("Update one row and delete one")
        .addMeasured("of 5", () -> time(five, Kind.CHANGE))
        .addMeasured("of 200,000", () -> time(large, Kind.CHANGE))
        .run(7);
    new Race("A database's age")
        .addMeasured("round the 100th test", () -> time(of(USUAL), 50, 100, Kind.IN_PLACE))
        .addMeasured("after the 10,000th", () -> time(aged, 50, 100, Kind.IN_PLACE))
        .run(7);
  }

  private static Postgres of(CleanDatabase schema) {
    return new Postgres().migrate(schema::prepare);
  }

  private enum Kind {
    IN_PLACE,
    COPY,
    CHANGE,
    ROLLBACK
  }

  private double time(Postgres helper, Kind kind) {
    return time(helper, 10, TESTS, kind);
  }

  /** Returns the mean of the tests that follow the untimed ones. */
  private double time(Postgres helper, int untimed, int timed, Kind kind) {
    long[] nanos = {0};
    group.group(
        "round",
        g -> {
          Action test = test(g, g.use(helper), kind);
          for (int i = -untimed; i < timed; i++) {
            long start = System.nanoTime();
            test.run();
            nanos[0] += i < 0 ? 0 : System.nanoTime() - start;
          }
          g.run("so that the group has one", s -> {});
        });
    return nanos[0] / 1e6 / timed;
  }

  private static Action test(TestGroup g, Postgres db, Kind kind) throws SQLException {
    Body<TestScope> commits = s -> CleanDatabase.test(db.dataSource(s));
    return switch (kind) {
      case IN_PLACE -> () -> g.run("test", commits);
      case COPY ->
          () -> {
            g.parallel("test", commits);
            g.join();
          };
      case CHANGE -> () -> g.run("test", s -> CleanDatabase.change(db.dataSource(s)));
      case ROLLBACK -> {
        // Straight to the server, and not through the port that watches a group's connections.
        Connection direct = g.manage(DriverManager.getConnection(directUrl(db, g)));
        yield () -> CleanDatabase.rollBack(direct);
      }
    };
  }

  private static String directUrl(Postgres db, TestScope t) throws SQLException {
    try (Connection connection = db.dataSource(t).getConnection();
        Statement statement = connection.createStatement();
        ResultSet port = statement.executeQuery("SHOW port")) {
      port.next();
      return db.jdbcUrl(t).replaceFirst(":\\d+/", ":" + port.getString(1) + "/");
    }
  }
}
