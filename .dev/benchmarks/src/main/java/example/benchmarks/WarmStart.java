package example.benchmarks;

import dev.ensuite.Ensuite;
import dev.ensuite.helpers.postgres.Postgres;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.concurrent.TimeUnit;
import javax.sql.DataSource;

/**
 * The time from the start of a JVM's main method to its first query, with the binaries unpacked.
 */
public final class WarmStart {
  private WarmStart() {}

  static void compare() throws Exception {
    Path folder = Files.createDirectories(Path.of("target/benchmark/migrations"));
    for (int i = 1; i <= 400; i++) {
      Files.writeString(
          folder.resolve("V" + i + "__table.sql"),
          "CREATE TABLE t"
              + i
              + " (id serial PRIMARY KEY, name text); INSERT INTO t"
              + i
              + " (name) VALUES ('seed');");
    }
    new Race("Warm start to the first query")
        .addMeasured("Ensuite", () -> Jvm.millis(WarmStart.class, "ensuite"))
        .addMeasured("zonky", () -> Jvm.millis(WarmStart.class, "zonky"))
        .addMeasured(
            "400 migrations", () -> Jvm.millis(WarmStart.class, folder.toString(), "false"))
        .addMeasured(
            "400 migrations, cached", () -> Jvm.millis(WarmStart.class, folder.toString(), "true"))
        .run(7);
  }

  public static void main(String[] args) throws Exception {
    long start = System.nanoTime();
    if (args[0].equals("zonky")) {
      try (EmbeddedPostgres server = EmbeddedPostgres.start()) {
        query(server.getPostgresDatabase(), start);
      }
    } else {
      Postgres db = args.length == 1 ? new Postgres() : new Postgres().migrate(args[0]);
      System.setProperty("ensuite.postgres.cache", args.length == 1 ? "false" : args[1]);
      Benchmarks.exit(Ensuite.dryRun(t -> query(t.use(db).dataSource(t), start)));
    }
  }

  private static void query(DataSource source, long start) throws SQLException {
    try (Connection connection = source.getConnection();
        Statement statement = connection.createStatement()) {
      statement.execute("SELECT 1");
      System.out.println("millis=" + TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start));
    }
  }
}
