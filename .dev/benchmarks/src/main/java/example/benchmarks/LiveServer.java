package example.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpServer;
import dev.ensuite.Body;
import dev.ensuite.Ensuite;
import dev.ensuite.RunStats;
import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.http.HttpChecks;
import dev.ensuite.helpers.http.HttpTarget;
import dev.ensuite.helpers.postgres.Postgres;
import dev.ensuite.helpers.sandbox.LiveApp;
import dev.ensuite.helpers.services.Command;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;

/** The cost of a test that has a small server's process, with a clean database, to itself. */
public final class LiveServer {
  private LiveServer() {}

  /** Adds a row for each request, and answers with their number. */
  public static void main(String[] args) throws IOException, SQLException {
    Connection db = DriverManager.getConnection(System.getenv("DATABASE"));
    db.createStatement().execute("CREATE TABLE visits (id serial PRIMARY KEY)");
    System.setProperty("sun.net.httpserver.nodelay", "true");
    HttpServer server =
        HttpServer.create(new InetSocketAddress("127.0.0.1", Integer.parseInt(args[0])), 0);
    server.createContext(
        "/",
        exchange -> {
          try (exchange;
              Statement sql = db.createStatement()) {
            sql.execute("INSERT INTO visits DEFAULT VALUES");
            ResultSet count = sql.executeQuery("SELECT count(*) FROM visits");
            byte[] answer = (count.next() ? count.getString(1) : "").getBytes(UTF_8);
            exchange.sendResponseHeaders(200, answer.length);
            exchange.getResponseBody().write(answer);
          } catch (SQLException failure) {
            throw new IOException(failure);
          }
        });
    server.start();
  }

  private static Command command(String database) {
    return Command.java(LiveServer.class, Command.PORT).env("DATABASE", database).readyOnPort();
  }

  private static void visit(URI server) throws IOException, InterruptedException {
    HttpTarget.of(server).get("/").verify(HttpChecks.bodyText().is("1"));
  }

  static void compare() {
    RunStats run = Ensuite.run(Map.of("ensuite.verbose", "true"), Suite.class);
    run.suites().forEach(suite -> suite.failures().forEach(Throwable::printStackTrace));
    Benchmarks.exit(run.suites().get(0).tests().get(0));
  }

  static final class Suite {
    final Postgres db = new Postgres();
    final LiveApp app = LiveApp.command(lane -> command(db.jdbcUrl(lane)));
    final Postgres forEachTest = new Postgres();

    @Test
    void race(TestGroup t) throws Exception {
      Body<TestScope> inLane = s -> visit(app.url(s));
      Body<TestScope> started =
          s ->
              visit(
                  URI.create("http://127.0.0.1:" + s.use(command(forEachTest.jdbcUrl(s))).port()));
      new Race("A server's process with a clean database")
          .add("LiveApp", 200, () -> t.run("test", inLane))
          .add("started for each test", 5, () -> t.run("test", started))
          .run(7);
    }
  }
}
