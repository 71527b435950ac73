package dev.ensuite.helpers.mariadb.internal.copies;

import dev.ensuite.Action;
import dev.ensuite.helpers.mariadb.internal.server.Server;
import dev.ensuite.helpers.mariadb.internal.server.ServerUrl;
import dev.ensuite.helpers.mariadb.internal.session.Relay;
import dev.ensuite.helpers.mariadb.internal.session.Session;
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
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** One scope's or one migration's access to a database: its connections, logins and port. */
public final class Lease {
  private final Sessions sessions;
  private final Server server;
  private final Accounts accounts;

  private final Object owner;

  // All guarded by this.
  private final IdentityHashMap<Connection, String> open = new IdentityHashMap<>();
  private final Map<String, ServerUrl> roles = new HashMap<>();
  private @Nullable ServerUrl login;
  private volatile @Nullable Relay gate;
  private boolean ended;

  Lease(Sessions sessions, Object owner) {
    this.sessions = sessions;
    this.server = sessions.server;
    this.accounts = sessions.accounts;
    this.owner = owner;
  }

  public DataSource source() {
    return source(sessions.shared, connection -> connection);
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
    Relay own =
        gate == null && login.isLocal() ? new Relay(login.socket(), sessions.watches, owner) : gate;
    gate = own;
    return own == null ? login : login.via(own.port());
  }

  Stream<Relay> relay() {
    return Stream.ofNullable(gate);
  }

  private Connection connect(ServerUrl as) throws SQLException {
    refuseIfEnded();
    Connection connection =
        (as.isLocal()
                ? as.via(Actions.unchecked("Cannot open a port", sessions::relay).port())
                : as)
            .connect();
    try {
      String id = as.driver().sessionId(connection);
      admit(connection, id);
      sessions.find(id).ifPresent(session -> session.handTo(owner));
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
    relay().flatMap(own -> own.sessions().stream()).map(Session::id).forEach(ids::add);
    return ids;
  }

  synchronized void end() throws Exception {
    ended = true;
    Set<String> users = new HashSet<>();
    List<Action> steps = new ArrayList<>();
    for (Relay own : relay().toList()) {
      own.close();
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
