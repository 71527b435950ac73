package dev.ensuite.helpers.mariadb.internal.server;

import static java.util.Objects.requireNonNull;

import dev.ensuite.Action;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.mariadb.internal.log.ChangeLog;
import dev.ensuite.helpers.mariadb.internal.log.LogFile;
import dev.ensuite.helpers.mariadb.internal.log.LogListing;
import dev.ensuite.helpers.mariadb.internal.sql.Batch;
import dev.ensuite.helpers.mariadb.internal.sql.Sql;
import dev.ensuite.helpers.mariadb.internal.sql.Waits;
import dev.ensuite.helpers.mariadb.internal.state.Restore;
import dev.ensuite.helpers.services.spi.Actions;
import dev.ensuite.helpers.services.spi.Machine;
import dev.ensuite.helpers.services.spi.Patience;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * One of the run's servers, and all that is done to it from outside a test database. The databases
 * and accounts of a run are named {@code ensuite_RUN_N}. Safe on any thread.
 */
public final class Server {
  private static final String UNNAMED = "test";
  private static final int NO_SUCH_THREAD = 1094;
  private static final int NO_SUCH_DATABASE = 1049;

  private final String runName;

  private final ServerUrl admin;
  private final ServerUrl forUsers;
  private final @Nullable EmbeddedServer process;
  private final String version;
  private final boolean mariaDb;
  private final boolean needsSuper;
  private final ChangeLog sharedLog;
  private final AtomicInteger names = new AtomicInteger();
  private final Deque<Connection> idle = new ConcurrentLinkedDeque<>();

  private Server(
      TestScope run,
      String runName,
      ServerUrl given,
      @Nullable EmbeddedServer process,
      String source)
      throws Exception {
    this.runName = runName;
    this.process = process;
    Connector driver = Connector.forUsers(run);
    run.cleanup(this::closeIdle);
    // MySQL sends a password in the clear only over TLS. On loopback nobody can swap its key.
    String key = "allowPublicKeyRetrieval=true";
    ServerUrl url =
        given.isLocal() && (process == null || !process.isMariaDb()) ? given.with(key) : given;
    admin = url.with("allowMultiQueries=true");
    List<String> facts;
    try {
      facts = rows("SELECT VERSION(), @@log_bin AND NOT @@log_bin_trust_function_creators").get(0);
    } catch (SQLException e) {
      throw new SQLException("Cannot use the server at " + url + source + ": " + e.getMessage(), e);
    }
    version = facts.get(0);
    mariaDb = version.contains("MariaDB");
    needsSuper = facts.get(1).equals("1");
    ServerUrl theirs = url.by(driver);
    if (driver == Connector.MYSQL && mariaDb) {
      theirs =
          theirs.with("useInformationSchema=false"); // or it asks for columns that MariaDB lacks
    }
    if (driver == Connector.MYSQL
        && process == null
        && url.isLocal()
        && !url.jdbcUrl().matches("(?i).*[?&]\\w*ssl.*")) {
      theirs = theirs.with("sslMode=DISABLED"); // as for our own login, and a relay has to read it
    }
    forUsers = theirs;
    // SUPER can stop the log, which only a relay would see.
    try (Connection control =
        process != null || (needsSuper && !url.isLocal()) ? null : control("")) {
      sharedLog = control == null ? ChangeLog.NONE : LogListing.ifReadable(control);
    }
  }

  private static String newRunName() {
    return "ensuite_" + Machine.password().substring(0, 16);
  }

  /** Starts a private server. */
  public static Server start(TestScope run, Map<String, String> settings) throws Exception {
    String runName = newRunName();
    Connector.forUsers(run);
    EmbeddedServer process = EmbeddedServer.start(run, runName + "_0", settings);
    return new Server(run, runName, process.url(), process, "");
  }

  /** Returns the server that the run's settings name, if they do. */
  public static Optional<Server> running(TestScope run, Map<String, String> settings)
      throws Exception {
    String url = run.config(ServerUrl.SETTING).orElse("");
    return url.isBlank()
        ? Optional.empty()
        : Optional.of(join(run, settings, ServerUrl.parse(url), ServerUrl.SETTING));
  }

  /** Takes a running server as it is, if it has the settings. {@code source} has named it. */
  public static Server join(
      TestScope run, Map<String, String> settings, ServerUrl url, String source) throws Exception {
    Server server = new Server(run, newRunName(), url, null, ", from " + source);
    new Guest(server::rows, server.runName).join(run, run.manage(server.control("")), settings);
    return server;
  }

  private void closeIdle() throws Exception {
    List<Action> steps = new ArrayList<>();
    for (Connection connection = idle.poll(); connection != null; connection = idle.poll()) {
      steps.add(connection::close);
    }
    Actions.all(steps);
  }

  /** Stops a private server before the run ends. */
  public void stop() throws Exception {
    if (process != null) {
      Actions.all(List.of(this::closeIdle, process.command()::stop));
    }
  }

  public String newName() {
    return runName + "_" + names.incrementAndGet();
  }

  public boolean isEmbedded() {
    return process != null;
  }

  public boolean isMariaDb() {
    return mariaDb;
  }

  public boolean hasVersion(int major, int minor) {
    String[] parts = version.split("\\D+", 3);
    return Integer.parseInt(parts[0]) * 100 + Integer.parseInt(parts[1]) >= major * 100 + minor;
  }

  /** With a binary log that is not ours, making a trigger or a function may take SUPER. */
  public boolean needsSuper() {
    return needsSuper;
  }

  /** Returns the log for a new copy. */
  public ChangeLog newLog() {
    return process == null ? sharedLog : new LogFile(process.data());
  }

  /** With the run's own credentials, which are not for users. */
  public ServerUrl url(String database) {
    return forUsers.in(database);
  }

  /** Opens a session of our own for a copy's rows. A test may have dropped the database. */
  public Batch batch(String database) throws SQLException {
    Connection connection;
    try {
      connection = control(database);
    } catch (SQLException e) {
      if (e.getErrorCode() != NO_SUCH_DATABASE) {
        throw e;
      }
      connection = control("");
    }
    return new Batch(
        connection, Long.parseLong(Sql.list(connection, "SELECT @@max_allowed_packet").get(0)));
  }

  /** Opens a session of our own. */
  public Connection control(String database) throws SQLException {
    Connection connection = admin.in(database).connect();
    long lockSeconds = Math.max(1, Waits.LOCK.duration().toSeconds());
    try {
      Sql.run(
          connection,
          Restore.SESSION
              + ", wait_timeout = 2147483"
              + ", lock_wait_timeout = "
              + lockSeconds
              + ", innodb_lock_wait_timeout = "
              + lockSeconds
              + (process == null ? "" : ", sql_log_bin = 0")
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
    String name =
        process == null ? newName() : options.database().isEmpty() ? UNNAMED : options.database();
    SQLException unknown = null;
    for (String collation : options.locale().isEmpty() ? List.of("") : options.collations()) {
      try {
        return list("CREATE DATABASE "
                + Sql.name(name)
                + (collation.isEmpty() ? "" : " COLLATE " + collation)
                + "; SELECT IF(@@lower_case_table_names = 1, LOWER("
                + Sql.text(name)
                + "), "
                + Sql.text(name)
                + ")")
            .get(0);
      } catch (SQLException e) {
        unknown = e;
      }
    }
    throw requireNonNull(unknown);
  }

  /** Ends the sessions with these ids or users, and waits: until then one may still commit. */
  public void kill(Set<String> ids, Set<String> users) throws SQLException {
    Patience.Limit limit = Waits.EXIT.start();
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
      if (any && !limit.pause()) {
        throw new SQLException(Waits.EXIT.ranOut("A session that was killed has not ended"));
      }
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
