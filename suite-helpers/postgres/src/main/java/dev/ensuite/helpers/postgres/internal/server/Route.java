package dev.ensuite.helpers.postgres.internal.server;

import dev.ensuite.helpers.postgres.internal.install.ServerUrl;
import dev.ensuite.helpers.postgres.internal.sql.Sql;
import java.net.InetSocketAddress;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How a relay reaches the server.
 *
 * @param socket null if connections to it are encrypted, since a relay has to read them
 * @param local whether it is on this machine
 */
public record Route(@Nullable InetSocketAddress socket, boolean local) {
  private static final String ENCRYPTED =
      "SELECT ssl OR encrypted FROM pg_stat_ssl JOIN pg_stat_gssapi USING (pid) WHERE pid ="
          + " pg_backend_pid()";

  static Route direct(ServerUrl url) {
    InetSocketAddress socket = new InetSocketAddress(url.host(), url.port());
    return new Route(socket, !socket.isUnresolved() && socket.getAddress().isLoopbackAddress());
  }

  static Route toExisting(ServerUrl url, Connection admin) throws SQLException {
    if (url.allowsRelay()) {
      Route plain = direct(url);
      if (Sql.value(admin, ENCRYPTED).equals("f") || (plain.local && takesPlainLogins(url))) {
        return plain;
      }
    }
    return new Route(null, false);
  }

  private static boolean takesPlainLogins(ServerUrl url) {
    try (Connection plain =
        url.connect(url.database(), Map.of("sslmode", "disable", "gssEncMode", "disable"))) {
      return Sql.value(plain, ENCRYPTED).equals("f");
    } catch (SQLException refused) {
      return false;
    }
  }

  public boolean canRelay() {
    return socket != null;
  }
}
