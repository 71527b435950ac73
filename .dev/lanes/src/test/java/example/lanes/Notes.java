package example.lanes;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.net.URI;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.StringJoiner;

/**
 * An application that knows nothing of tests. It makes its own table, and asks a peer for a
 * greeting.
 */
public final class Notes implements AutoCloseable {
  private final HttpServer server;
  private final Connection database;
  private final String peer;

  Notes(int port, String jdbcUrl, String peer) throws Exception {
    this.peer = peer;
    database = DriverManager.getConnection(jdbcUrl);
    database.createStatement().execute("CREATE TABLE IF NOT EXISTS notes (body varchar(40))");
    server = HttpServer.create(new InetSocketAddress("127.0.0.1", port), 0);
    server.createContext("/", this::answer);
    server.start();
  }

  public static void main(String[] arguments) throws Exception {
    new Notes(Integer.parseInt(arguments[0]), System.getenv("DATABASE"), "");
  }

  URI url() {
    return URI.create("http://127.0.0.1:" + server.getAddress().getPort());
  }

  private void answer(HttpExchange exchange) throws IOException {
    String word = exchange.getRequestURI().getPath().substring(1);
    if (word.equals("crash")) {
      System.err.println("out of tea");
      Runtime.getRuntime().halt(7);
    }
    try (exchange;
        Statement sql = database.createStatement()) {
      sql.execute(
          "INSERT INTO notes VALUES ('"
              + (word.equals("greet") ? get(URI.create(peer)) : word)
              + "')");
      StringJoiner all = new StringJoiner(" ");
      for (ResultSet rows = sql.executeQuery("SELECT body FROM notes"); rows.next(); ) {
        all.add(rows.getString(1));
      }
      exchange.sendResponseHeaders(200, 0);
      exchange.getResponseBody().write(all.toString().getBytes(UTF_8));
    } catch (SQLException e) {
      throw new IOException(e);
    }
  }

  static String get(URI url) throws IOException {
    try (InputStream body = url.toURL().openStream()) {
      return new String(body.readAllBytes(), UTF_8);
    }
  }

  @Override
  public void close() throws SQLException {
    server.stop(0);
    database.close();
  }
}
