package example.h2;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.services.Command;
import dev.ensuite.helpers.services.Services;
import dev.ensuite.helpers.services.spi.Gate;
import dev.ensuite.helpers.services.spi.Machine;
import dev.ensuite.helpers.services.spi.ServiceAddress;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** One server, and the ports that lead to it. */
final class H2Copy {
  private final String password = Machine.password();
  private final Command server =
      Command.java(H2Server.class, Command.PORT)
          .env("H2_PASSWORD", password)
          .readyOnLog("H2 is ready");

  void start() throws Exception {
    new Services().add(server).startAll();
  }

  void stop() {
    server.stop();
  }

  String url(TestScope t) throws IOException {
    return url(address(t).uri().getPort());
  }

  private String url(int port) {
    return "jdbc:h2:tcp://127.0.0.1:" + port + "/mem:test;USER=sa;PASSWORD=" + password;
  }

  private final Map<TestScope, Gate> gates = new HashMap<>();

  synchronized ServiceAddress address(TestScope t) throws IOException {
    Gate gate = gates.get(t);
    if (gate == null) {
      gate = new Gate(new InetSocketAddress("127.0.0.1", server.port()));
      gates.put(t, gate);
    }
    return ServiceAddress.of("h2://127.0.0.1:" + gate.port()).login("sa", password);
  }

  synchronized void disconnect(TestScope t) throws IOException {
    Gate gate = gates.remove(t);
    if (gate != null) {
      gate.close();
    }
  }

  /** Returns the statements that would make this database. */
  List<String> read() throws SQLException {
    try (Connection connection = DriverManager.getConnection(url(server.port()));
        ResultSet lines = connection.createStatement().executeQuery("SCRIPT NOPASSWORDS")) {
      List<String> script = new ArrayList<>();
      while (lines.next()) {
        script.add(lines.getString(1));
      }
      return script;
    }
  }

  void write(List<String> script) throws SQLException {
    try (Connection connection = DriverManager.getConnection(url(server.port()))) {
      connection.createStatement().execute("DROP ALL OBJECTS;\n" + String.join("\n", script));
    }
  }
}
