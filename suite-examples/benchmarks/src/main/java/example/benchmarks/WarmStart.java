package example.benchmarks;

import dev.ensuite.Ensuite;
import dev.ensuite.TestStats;
import dev.ensuite.helpers.postgres.Postgres;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.sql.DataSource;

/**
 * The time from the start of a JVM's main method to its first query, with the binaries unpacked.
 */
public final class WarmStart {
  private WarmStart() {}

  static void compare() throws Exception {
    new Race("Warm start to the first query")
        .addMeasured("Ensuite", () -> fork("ensuite"))
        .addMeasured("zonky", () -> fork("zonky"))
        .run(7);
  }

  private static double fork(String way) throws IOException, InterruptedException {
    String output =
        Jvm.run("-cp", System.getProperty("java.class.path"), WarmStart.class.getName(), way);
    Matcher millis = Pattern.compile("millis=(\\d+)").matcher(output);
    if (!millis.find()) {
      throw new IllegalStateException(output);
    }
    return Double.parseDouble(millis.group(1));
  }

  public static void main(String[] args) throws Exception {
    long start = System.nanoTime();
    if (args[0].equals("zonky")) {
      try (EmbeddedPostgres server = EmbeddedPostgres.start()) {
        query(server.getPostgresDatabase(), start);
      }
    } else {
      TestStats stats = Ensuite.dryRun(t -> query(t.use(new Postgres()).dataSource(t), start));
      System.out.println(stats);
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
