package dev.ensuite.helpers.postgres.internal.install;

import dev.ensuite.helpers.postgres.internal.relay.Daemons;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;

/**
 * A JVM's first connection spends about 300 ms loading classes. This does most of that while the
 * server starts, by connecting to a socket of its own that hangs up.
 */
final class DriverWarmUp {
  private static final List<String> AFTER_LOGIN =
      List.of(
          "core.v3.QueryExecutorImpl",
          "core.Parser",
          "jdbc.TypeInfoCache",
          "jdbc.TimestampUtils",
          "jdbc.PgPreparedStatement",
          "jdbc.PgResultSet");

  private DriverWarmUp() {}

  static void start() {
    Daemons.start("ensuite-warm-up", DriverWarmUp::run);
  }

  private static void run() {
    try (ServerSocket mute = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      Daemons.start("ensuite-warm-up-peer", () -> hangUp(mute));
      try {
        new ServerUrl(
                ServerUrl.LOOPBACK + ":" + mute.getLocalPort(),
                "",
                "nobody",
                "",
                EmbeddedServer.PARAMETERS)
            .connect("none", Map.of("socketTimeout", "5"))
            .close();
      } catch (SQLException expected) {
        // The peer has hung up.
      }
      for (String name : AFTER_LOGIN) {
        Class.forName("org.postgresql." + name);
      }
    } catch (Exception | LinkageError e) {
      // Another version of the driver. The first connection is slower, and nothing else is lost.
    }
  }

  private static void hangUp(ServerSocket mute) {
    try {
      mute.accept().close();
    } catch (IOException e) {
      // The warm-up is over.
    }
  }
}
