package dev.ensuite.helpers.mariadb.internal.copies;

import dev.ensuite.Action;
import dev.ensuite.helpers.mariadb.internal.server.Server;
import dev.ensuite.helpers.mariadb.internal.server.ServerUrl;
import dev.ensuite.helpers.services.spi.Actions;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** One scope's or one migration's access to a database: its connections, logins and port. */
public final class Lease {
  private final Server server;
  private final Accounts accounts;
  private final ServerUrl shared;
  private final Object owner;

  // All guarded by this.
  private final IdentityHashMap<Connection, String> open = new IdentityHashMap<>();
  private final Map<String, ServerUrl> roles = new HashMap<>();
  private @Nullable ServerUrl login;
  private @Nullable SessionGate gate;
  private boolean ended;

  /** Only our data sources know the {@code shared} login, so it serves every scope. */
  Lease(Server server, Accounts accounts, ServerUrl shared, Object owner) {
    this.server = server;
    this.accounts = accounts;
    this.shared = shared;
    this.owner = owner;
  }

  public DataSource source() {
    return source(shared, connection -> connection);
  }

  DataSource source(ServerUrl as, UnaryOperator<Connection> wrapper) {
    return Source.of("the database of " + owner, as, url -> wrapper.apply(connect(url)));
  }

  public synchronized DataSource sourceAs(String role) throws SQLException {
    refuseIfEnded();
    ServerUrl as = roles.get(role);
    if (as == null) {
      as = accounts.like(role);
      roles.put(role, as);
    }
    return source(as, connection -> connection);
  }

  /** A server on another machine is named itself, since its certificate may be checked. */
  public synchronized ServerUrl address() throws SQLException, IOException {
    refuseIfEnded();
    login = login == null ? accounts.take() : login;
    if (gate == null && login.isLocal()) {
      gate = new SessionGate(login.socket());
    }
    return gate == null ? login : login.via(gate.port());
  }

  private Connection connect(ServerUrl as) throws SQLException {
    refuseIfEnded();
    Connection connection = as.connect();
    try {
      admit(connection, as.driver().sessionId(connection));
      return connection;
    } catch (SQLException e) {
      connection.close();
      throw e;
    }
  }

  private synchronized void admit(Connection connection, String id) throws SQLException {
    refuseIfEnded();
    forgetClosed();
    open.put(connection, id);
  }

  private void forgetClosed() throws SQLException {
    for (Connection connection : List.copyOf(open.keySet())) {
      if (connection.isClosed()) {
        open.remove(connection);
      }
    }
  }

  private synchronized void refuseIfEnded() throws SQLException {
    if (ended) {
      throw new SQLException(
          "This data source ended with " + owner + ". Get one from the scope that is running.",
          "08003");
    }
  }

  /** Returns the server's ids for the sessions that may be open. */
  synchronized Set<String> sessionIds() throws SQLException {
    forgetClosed();
    Set<String> ids = new HashSet<>(open.values());
    ids.addAll(gate == null ? Set.of() : gate.ids);
    return ids;
  }

  synchronized void end() throws Exception {
    ended = true;
    Set<String> users = new HashSet<>();
    List<Action> steps = new ArrayList<>();
    if (gate != null) {
      gate.close();
    }
    Set<String> ids = sessionIds();
    ServerUrl own = login;
    if (own != null) {
      users.add(own.user());
      steps.add(() -> accounts.giveBack(own, () -> server.kill(ids, users)));
    } else {
      steps.add(() -> server.kill(ids, users));
    }
    open.keySet().forEach(connection -> steps.add(() -> close(connection)));
    roles.values().forEach(as -> steps.add(() -> server.rows("DROP USER " + as.user())));
    Actions.all(steps);
  }

  private static void close(Connection killed) {
    try {
      killed.close();
    } catch (SQLException alreadyGone) {
      // That was the aim.
    }
  }
}
