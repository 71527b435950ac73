package dev.ensuite.helpers.postgres;

import dev.ensuite.Action;
import dev.ensuite.Key;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.services.internal.Secrets;
import dev.ensuite.helpers.services.internal.Steps;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;

/**
 * The run's server, and all that is done to it from outside a test database. What the run creates
 * is named {@code ensuite_RUN_N}, and a connection named {@code ensuite_RUN} shows that it is
 * alive.
 */
final class Server {
  static final String URL_SETTING = "ensuite.postgres.url";
  static final String EMPTY = "template0";

  /** Start-up options that keep our own connections clear of what users set on a database. */
  static final String OWN_OPTIONS =
      "-c statement_timeout=0 -c idle_session_timeout=0 -c idle_in_transaction_session_timeout=0 -c"
          + " default_transaction_read_only=off -c standard_conforming_strings=on";

  private static final String RUN_PATTERN = "ensuite_[0-9a-f]{24}";
  private static final long EXIT_WAIT_SECONDS = 20;

  @FunctionalInterface
  interface Work<V> {
    V on(Connection admin) throws SQLException;
  }

  final Address address;
  final DatabasePool pool = new DatabasePool(this);
  final Catalogs catalogs;

  private final boolean embedded;
  private final String runName = "ensuite_" + Secrets.random().substring(0, 24);
  private final AtomicInteger names = new AtomicInteger();
  private final Deque<Connection> idleAdmins = new ConcurrentLinkedDeque<>();
  private final Map<List<Object>, Key<State>> migrations = new ConcurrentHashMap<>();

  private Server(Address address, boolean embedded, TestScope run) throws SQLException {
    this.embedded = embedded;
    Connection alive = run.manage(connectAdmin(address));
    this.address = embedded ? withNewPassword(address, alive) : address;
    if (embedded) {
      idleAdmins.push(alive); // no other run asks whether this one lives
    }
    run.cleanup(() -> Steps.all(idleAdmins.stream().<Action>map(admin -> admin::close).toList()));
    if (!Sql.value(
            alive,
            "SELECT current_setting('is_superuser') = 'on' AND"
                + " current_setting('server_version_num')::int >= 140000")
        .equals("t")) {
      throw new IllegalStateException(
          URL_SETTING
              + " must log in to PostgreSQL 14 or later as a superuser, since restoring a database"
              + " takes one.");
    }
    this.catalogs = Catalogs.read(alive);
  }

  /**
   * The cached cluster's password serves for one login. Setting it offline costs a second start.
   */
  private static Address withNewPassword(Address first, Connection admin) throws SQLException {
    String password = Secrets.random();
    Sql.run(admin, "ALTER ROLE " + first.user() + " PASSWORD '" + password + "'");
    return new Address(first.hosts(), first.database(), first.user(), password, first.parameters());
  }

  static Server start(TestScope run) throws Exception {
    Optional<String> url = run.config(URL_SETTING).filter(value -> !value.isBlank());
    Address address = url.isPresent() ? Address.parse(url.get()) : EmbeddedServer.start(run);
    Server server;
    try {
      server = new Server(address, url.isEmpty(), run);
    } catch (SQLException e) {
      throw new SQLException(
          "Cannot use the server at "
              + address
              + (url.isPresent() ? ", from " + URL_SETTING : "")
              + ": "
              + e.getMessage(),
          e);
    }
    if (url.isPresent()) {
      run.cleanup(() -> server.dropAllOf(server.runName));
      server.dropWhatDeadRunsLeft(run);
    }
    run.cleanup(server.pool::disconnectAll);
    return server;
  }

  /** Migrates a database once for each distinct list of steps. A failure is remembered. */
  State migrated(TestScope t, List<MigrationStep> steps) {
    String label =
        steps.isEmpty()
            ? "empty database"
            : "database migrated by "
                + steps.stream().map(MigrationStep::label).collect(Collectors.joining(", "));
    Key<State> key =
        migrations.computeIfAbsent(
            steps.stream().map(MigrationStep::identity).toList(), identity -> Key.named(label));
    return t.shared(key, run -> pool.migrate(steps));
  }

  String newName() {
    return runName + "_" + names.incrementAndGet();
  }

  private Connection connectAdmin(Address at) throws SQLException {
    return at.connect(at.database(), Map.of("ApplicationName", runName, "options", OWN_OPTIONS));
  }

  <V> V admin(Work<V> work) throws SQLException {
    Connection idle = idleAdmins.poll();
    Connection admin = idle == null ? connectAdmin(address) : idle;
    try {
      return work.on(admin);
    } finally {
      if (!admin.isClosed()) {
        idleAdmins.push(admin);
      }
    }
  }

  void run(String sql) throws SQLException {
    list(sql);
  }

  List<String> list(String sql) throws SQLException {
    return admin(admin -> Sql.rows(admin, sql, row -> row.getString(1)));
  }

  /**
   * Copies a database that nobody is connected to, with its settings, which PostgreSQL leaves out.
   */
  void copy(String from, String to) throws SQLException {
    // Copying files costs two checkpoints, which is quicker only on an idle server without fsync.
    boolean files = embedded && from.equals(EMPTY) && names.get() == 1;
    run("CREATE DATABASE " + to + " TEMPLATE " + from + (files ? " STRATEGY FILE_COPY" : ""));
    run(
        "INSERT INTO pg_db_role_setting SELECT (SELECT oid FROM pg_database WHERE datname = '"
            + to
            + "'), setrole, setconfig FROM pg_db_role_setting WHERE setdatabase = (SELECT oid FROM"
            + " pg_database WHERE datname = '"
            + from
            + "')");
  }

  void drop(String database) throws SQLException {
    terminate("datname = '" + database + "'");
    run("DROP DATABASE IF EXISTS " + database + " WITH (FORCE)");
  }

  /** Ends the sessions that meet the condition, and waits: until then one may still commit. */
  void terminate(String condition) throws SQLException {
    String sql =
        "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE backend_type = 'client"
            + " backend' AND "
            + condition;
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(EXIT_WAIT_SECONDS);
    while (!list(sql).isEmpty()) {
      if (System.nanoTime() - deadline > 0) {
        throw new SQLException(
            "A session has not ended "
                + EXIT_WAIT_SECONDS
                + " s after it was terminated: "
                + condition);
      }
      LockSupport.parkNanos(TimeUnit.MICROSECONDS.toNanos(500));
    }
  }

  private void dropWhatDeadRunsLeft(TestScope run) throws SQLException {
    // Listed first, so that a run which starts in between has its connection by the second query.
    Set<String> runs =
        new TreeSet<>(
            list(
                "SELECT substring(name FROM '^("
                    + RUN_PATTERN
                    + ")_[0-9]+$') FROM (SELECT datname::text FROM pg_database UNION SELECT"
                    + " rolname::text FROM pg_roles) AS made(name) WHERE name ~ '^"
                    + RUN_PATTERN
                    + "_[0-9]+$'"));
    list("SELECT coalesce(application_name, '') FROM pg_stat_activity").forEach(runs::remove);
    for (String dead : runs) {
      try {
        dropAllOf(dead);
      } catch (SQLException e) {
        run.log("Cannot drop all that the run %s left; another run may be doing so.", dead, e);
      }
    }
  }

  private void dropAllOf(String run) throws SQLException {
    String pattern = "'^" + run + "_[0-9]+$'";
    for (String database : list("SELECT datname FROM pg_database WHERE datname ~ " + pattern)) {
      drop(database);
    }
    for (String role : list("SELECT rolname FROM pg_roles WHERE rolname ~ " + pattern)) {
      run("DROP ROLE IF EXISTS " + role);
    }
  }
}
