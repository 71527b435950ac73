package dev.ensuite.helpers.mariadb.internal.server;

import static java.util.Objects.requireNonNull;

import dev.ensuite.Action;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.mariadb.internal.sql.Sql;
import dev.ensuite.helpers.mariadb.internal.state.BinaryLog;
import dev.ensuite.helpers.mariadb.internal.state.Restore;
import dev.ensuite.helpers.services.spi.Actions;
import dev.ensuite.helpers.services.spi.Machine;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * One of the run's servers, and all that is done to it from outside a test database. The databases
 * and accounts of a run are named {@code ensuite_RUN_N}. Safe on any thread.
 */
public final class Server {
  private static final long EXIT_WAIT_SECONDS = 20;
  private static final int NO_SUCH_THREAD = 1094;

  final String runName = "ensuite_" + Machine.password().substring(0, 16);

  private final ServerUrl admin;
  private final ServerUrl forUsers;
  private final boolean embedded;
  private final boolean mariaDb;
  private final @Nullable BinaryLog log;
  private final AtomicInteger names = new AtomicInteger();
  private final Deque<Connection> idle = new ConcurrentLinkedDeque<>();

  /** An existing server is taken as it is, if it has the settings. */
  public Server(TestScope run, Map<String, String> settings) throws Exception {
    this(
        run,
        settings,
        run.config(ServerUrl.SETTING)
            .filter(url -> !url.isBlank())
            .map(ServerUrl::parse)
            .orElse(null),
        ServerUrl.SETTING);
  }

  /** Starts a server unless there is an {@code existing} one, which {@code source} has named. */
  public Server(
      TestScope run, Map<String, String> settings, @Nullable ServerUrl existing, String source)
      throws Exception {
    Connector driver = Connector.forUsers(run);
    embedded = existing == null;
    ServerUrl given = existing == null ? EmbeddedServer.start(run, newName(), settings) : existing;
    // MySQL sends a password in the clear only over TLS. On loopback nobody can swap its key.
    ServerUrl url =
        !embedded && given.isLocal() ? given.with("allowPublicKeyRetrieval=true") : given;
    admin = url.with("allowMultiQueries=true");
    run.cleanup(
        () -> Actions.all(idle.stream().<Action>map(connection -> connection::close).toList()));
    try {
      mariaDb = list("SELECT VERSION()").get(0).contains("MariaDB");
    } catch (SQLException e) {
      throw new SQLException(
          "Cannot use the server at "
              + url
              + (embedded ? "" : ", from " + source)
              + ": "
              + e.getMessage(),
          e);
    }
    // Otherwise MySQL's driver asks for columns that MariaDB's catalog lacks.
    forUsers =
        driver == Connector.MYSQL && mariaDb
            ? url.by(driver).with("useInformationSchema=false")
            : url.by(driver);
    log = embedded ? new BinaryLog(run.manage(control(""))) : null;
    if (!embedded) {
      new Guest(this::rows, runName).join(run, run.manage(control("")), settings);
    }
  }

  public String newName() {
    return runName + "_" + names.incrementAndGet();
  }

  public boolean isEmbedded() {
    return embedded;
  }

  public boolean isMariaDb() {
    return mariaDb;
  }

  public @Nullable BinaryLog log() {
    return log;
  }

  /** With the run's own credentials, which are not for users. */
  public ServerUrl url(String database) {
    return forUsers.in(database);
  }

  /** Opens a session of our own. */
  public Connection control(String database) throws SQLException {
    Connection connection = admin.in(database).connect();
    try {
      Sql.run(
          connection,
          Restore.SESSION
              + ", wait_timeout = 2147483"
              + (embedded ? ", sql_log_bin = 0" : "")
              + "; SET SESSION TRANSACTION ISOLATION LEVEL READ COMMITTED");
      return connection;
    } catch (SQLException e) {
      connection.close();
      throw e;
    }
  }

  public List<List<String>> rows(String sql) throws SQLException {
    Connection kept = idle.poll();
    Connection connection = kept == null ? control("") : kept;
    try {
      return Sql.rows(connection, sql);
    } finally {
      if (!connection.isClosed()) {
        idle.push(connection);
      }
    }
  }

  public List<String> list(String sql) throws SQLException {
    return rows(sql).stream().map(row -> row.get(0)).toList();
  }

  /** Creates an empty database, and returns its name. */
  public String createDatabase(Options options) throws SQLException {
    String name = newName();
    SQLException unknown = null;
    for (String collation : options.locale().isEmpty() ? List.of("") : options.collations()) {
      try {
        rows("CREATE DATABASE " + name + (collation.isEmpty() ? "" : " COLLATE " + collation));
        return name;
      } catch (SQLException e) {
        unknown = e;
      }
    }
    throw requireNonNull(unknown);
  }

  /** Ends the sessions with these ids or users, and waits: until then one may still commit. */
  public void kill(Set<String> ids, Set<String> users) throws SQLException {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(EXIT_WAIT_SECONDS);
    for (boolean any = !ids.isEmpty() || !users.isEmpty(); any; ) {
      any = false;
      for (List<String> session : rows("SHOW PROCESSLIST")) {
        if (ids.contains(session.get(0)) || users.contains(String.valueOf(session.get(1)))) {
          any = true;
          if (!"Killed".equals(session.get(4))) {
            kill(session.get(0));
          }
        }
      }
      if (any && System.nanoTime() - deadline > 0) {
        throw new SQLException(
            "A session has not ended " + EXIT_WAIT_SECONDS + " s after it was killed.");
      }
      LockSupport.parkNanos(any ? TimeUnit.MICROSECONDS.toNanos(200) : 0);
    }
  }

  private void kill(String id) throws SQLException {
    try {
      // The handler keeps the driver from logging an error for one that has just gone.
      rows(
          mariaDb
              ? "BEGIN NOT ATOMIC DECLARE CONTINUE HANDLER FOR "
                  + NO_SUCH_THREAD
                  + " BEGIN END; KILL "
                  + id
                  + "; END"
              : "KILL " + id);
    } catch (SQLException e) {
      if (e.getErrorCode() != NO_SUCH_THREAD) {
        throw e;
      }
    }
  }
}
