package dev.ensuite.helpers.postgres;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.services.internal.Secrets;
import java.io.PrintWriter;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.logging.Logger;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** One scope's access to a database: its data source, its open connections and its login. */
final class Lease implements DataSource {
  private final Sessions sessions;
  private final Object owner;

  // All guarded by this.
  private final Set<Handle> open = new HashSet<>();
  private final List<Integer> closing = new ArrayList<>();
  private @Nullable String role;
  private @Nullable String url;
  private boolean ended;
  private int loginTimeout;

  Lease(Sessions sessions, Object owner) {
    this.sessions = sessions;
    this.owner = owner;
  }

  /**
   * A role of the scope's own tells its connections apart, and shuts out a pool that outlives it.
   */
  synchronized String url() throws SQLException {
    if (url == null) {
      Server server = sessions.server;
      String name = server.newName();
      String password = Secrets.random();
      server.run(
          "CREATE ROLE "
              + name
              + " LOGIN SUPERUSER PASSWORD '"
              + password
              + "'; ALTER ROLE "
              + name
              + " SET role = "
              + Sql.text(server.address.user()));
      role = name;
      sessions.noteUse();
      url = server.address.url(sessions.database, List.of("user=" + name, "password=" + password));
    }
    return url;
  }

  synchronized boolean mayBeConnected() {
    return role != null || !open.isEmpty() || !closing.isEmpty();
  }

  @Override
  public Connection getConnection() throws SQLException {
    refuseIfEnded();
    return admit(new Handle(this, sessions.take()));
  }

  private synchronized Connection admit(Handle handle) throws SQLException {
    if (ended) {
      Sessions.abort(handle.physical);
    }
    refuseIfEnded();
    open.add(handle);
    sessions.noteUse();
    return handle.connection;
  }

  private synchronized void refuseIfEnded() throws SQLException {
    if (ended) {
      throw new SQLException(endedMessage("data source"), "08003");
    }
  }

  String endedMessage(String what) {
    return "This "
        + what
        + " ended with "
        + (owner instanceof TestScope ? owner : "its migration")
        + ". Get one from the scope that is running.";
  }

  void closed(Handle handle, boolean reusable) {
    synchronized (this) {
      if (!open.remove(handle)) {
        return;
      }
      if (!reusable) {
        closing.add(handle.pid); // it may be in the middle of a statement
      }
    }
    if (!reusable || !sessions.keep(handle.physical)) {
      Sessions.abort(handle.physical);
    }
  }

  void end() throws SQLException {
    List<Integer> pids;
    String login;
    synchronized (this) {
      ended = true;
      pids = new ArrayList<>(closing);
      for (Handle handle : open) {
        handle.cut();
        pids.add(handle.pid);
      }
      open.clear();
      login = role;
    }
    sessions.terminate(pids);
    if (login != null) {
      endLogin(sessions.server, login);
    }
  }

  private static void endLogin(Server server, String login) throws SQLException {
    server.run("ALTER ROLE " + login + " NOLOGIN");
    server.terminate("usename = '" + login + "'");
    try {
      server.run("DROP ROLE " + login);
    } catch (SQLException e) {
      // After SET ROLE NONE it may own objects. It cannot log in, and goes with the run.
      if (!"2BP01".equals(e.getSQLState())) {
        throw e;
      }
    }
  }

  /** For a role that a migration has made, as in a test of grants or row security. */
  @Override
  public Connection getConnection(String user, String password) throws SQLException {
    refuseIfEnded();
    Handle handle =
        new Handle(
            this,
            sessions.server.address.connect(
                sessions.database, Map.of("user", user, "password", password)));
    handle.doNotReuse();
    return admit(handle);
  }

  @Override
  public @Nullable PrintWriter getLogWriter() {
    return null;
  }

  @Override
  public void setLogWriter(@Nullable PrintWriter ignored) {}

  @Override
  public synchronized void setLoginTimeout(int seconds) {
    loginTimeout = seconds;
  }

  @Override
  public synchronized int getLoginTimeout() {
    return loginTimeout;
  }

  @Override
  public Logger getParentLogger() {
    return Logger.getLogger("org.postgresql");
  }

  @Override
  public <T> T unwrap(Class<T> type) throws SQLException {
    if (!isWrapperFor(type)) {
      throw new SQLException("This data source is no " + type.getName());
    }
    return type.cast(this);
  }

  @Override
  public boolean isWrapperFor(Class<?> type) {
    return type.isInstance(this);
  }

  @Override
  public String toString() {
    return "the database of " + owner;
  }
}
