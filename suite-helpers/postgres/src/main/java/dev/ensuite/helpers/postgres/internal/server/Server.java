package dev.ensuite.helpers.postgres.internal.server;

import static java.util.Objects.requireNonNull;

import dev.ensuite.Action;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.postgres.internal.install.EmbeddedServer;
import dev.ensuite.helpers.postgres.internal.install.ServerUrl;
import dev.ensuite.helpers.postgres.internal.migration.Roles;
import dev.ensuite.helpers.postgres.internal.relay.Relay;
import dev.ensuite.helpers.postgres.internal.rows.RowStore;
import dev.ensuite.helpers.postgres.internal.session.Session;
import dev.ensuite.helpers.postgres.internal.session.Vocabulary;
import dev.ensuite.helpers.postgres.internal.sql.Sql;
import dev.ensuite.helpers.postgres.internal.sql.Waits;
import dev.ensuite.helpers.postgres.internal.wal.Wal;
import dev.ensuite.helpers.services.spi.Actions;
import dev.ensuite.helpers.services.spi.Machine;
import dev.ensuite.helpers.services.spi.Messages;
import dev.ensuite.helpers.services.spi.Patience;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Lock;
import org.jspecify.annotations.Nullable;

/**
 * One of the run's servers, and all that is done to it from outside a test database. What the run
 * creates is named {@code ensuite_RUN_N}, and a connection named {@code ensuite_RUN} shows that it
 * is alive.
 */
public final class Server {

  /** Start-up options that keep our own connections clear of what users set on a database. */
  public static final String OWN_OPTIONS =
      "-c statement_timeout=0 -c idle_session_timeout=0 -c idle_in_transaction_session_timeout=0 -c"
          + " default_transaction_read_only=off -c standard_conforming_strings=on -c"
          + " synchronous_commit=local";

  private static final String FACTS =
      "SELECT current_setting(name) FROM"
          + " unnest('{is_superuser,server_version_num,wal_level}'::text[]) name";

  public final ServerUrl url;
  public final Route route;
  public final int version;

  /** Whether it can have logical replication slots. */
  public final boolean decodes;

  /** The folder of a server that the run has started. */
  public final @Nullable Path data;

  final String runName = "ensuite_" + Machine.password().substring(0, 24);
  public final Databases databases = new Databases(this);

  public final ServerWide serverWide = new ServerWide(this);
  public final Vocabulary vocabulary = new Vocabulary();

  /** Those of the logins that scopes have now, by name. */
  public final Map<String, String> passwords = new ConcurrentHashMap<>();

  public final RowStore rows;
  public final Catalogs catalogs;
  public final Wal wal;
  public final Roles roles;

  private final AtomicInteger names = new AtomicInteger();
  private final AtomicInteger blocks = new AtomicInteger();
  private final Deque<Connection> idleAdmins = new ConcurrentLinkedDeque<>();
  private final Set<String> warned = ConcurrentHashMap.newKeySet();

  /** {@code anchor} is that of a cluster from an earlier run, or null for any other. */
  public Server(ServerUrl first, @Nullable Path data, TestScope run, @Nullable String anchor)
      throws SQLException {
    this.data = data;
    Connection alive = run.manage(connectAdmin(first));
    run.cleanup(() -> Actions.all(idleAdmins.stream().<Action>map(admin -> admin::close).toList()));
    List<String> facts = Sql.rows(alive, FACTS, row -> row.getString(1));
    version = Integer.parseInt(facts.get(1)) / 10_000;
    decodes = facts.get(2).equals("logical");
    if (!facts.get(0).equals("on") || version < 14) {
      throw new IllegalStateException(
          ServerUrl.SETTING
              + " must log in to PostgreSQL 14 or later as a superuser, since restoring a database"
              + " takes one.");
    }
    url = data == null ? first : prepare(first, alive, anchor == null);
    route = data == null ? Route.toExisting(url, alive) : Route.direct(url);
    roles = new Roles(this::list, data == null ? alive : null);
    catalogs = Catalogs.read(alive, anchor == null ? "pg_current_xact_id()" : anchor);
    if (data != null) {
      idleAdmins.push(alive); // no other run asks whether this one lives
    }
    rows = run.manage(new RowStore());
    wal = new Wal(this::list, version, data);
  }

  /**
   * The cached cluster's password serves for one login. Setting it offline costs a second start.
   */
  private static ServerUrl prepare(ServerUrl first, Connection admin, boolean fresh)
      throws SQLException {
    String password = Machine.password();
    Sql.run(
        admin,
        "ALTER ROLE "
            + first.user()
            + " PASSWORD '"
            + password
            + "';"
            + (fresh
                ? "CREATE ROLE postgres LOGIN SUPERUSER CREATEDB CREATEROLE REPLICATION BYPASSRLS"
                : ""));
    return first.withPassword(password);
  }

  /** An existing server is taken as it is, whatever the settings. */
  public static Server start(TestScope run, Map<String, String> settings) throws Exception {
    Optional<String> existing = run.config(ServerUrl.SETTING).filter(value -> !value.isBlank());
    if (existing.isPresent()) {
      return existing(run, ServerUrl.parse(existing.get()), ServerUrl.SETTING);
    }
    EmbeddedServer embedded = EmbeddedServer.start(run, settings);
    try {
      return new Server(embedded.url(), embedded.data(), run, null);
    } catch (SQLException e) {
      throw new SQLException(
          "Cannot use the server at " + embedded.url() + ": " + e.getMessage(), e);
    }
  }

  /** Joins a server that is not ours. {@code source} is what named it. */
  public static Server existing(TestScope run, ServerUrl url, String source) throws SQLException {
    Server server;
    try {
      server = new Server(url, null, run, null);
    } catch (SQLException e) {
      throw new SQLException(
          "Cannot use the server at " + url + ", from " + source + ": " + e.getMessage(), e);
    }
    new ExistingServer(server).join(run);
    return server;
  }

  public boolean isEmbedded() {
    return data != null;
  }

  public String newName() {
    return runName + "_" + names.incrementAndGet();
  }

  /** Numbers the blocks of ids that copies hand out. */
  public int nextBlock() {
    return blocks.getAndIncrement();
  }

  public Relay newRelay(String database, Lock admission, Session.@Nullable Owner owner)
      throws SQLException {
    try {
      return new Relay(
          requireNonNull(route.socket()),
          database,
          user -> user.equals(url.user()) ? url.password() : passwords.get(user),
          admission,
          link -> new Session(link, vocabulary, owner));
    } catch (IOException e) {
      throw new SQLException("Cannot open a port on loopback: " + e.getMessage(), e);
    }
  }

  public void warnOnce(String topic, String sentence) {
    if (warned.add(topic)) {
      Messages.warn(sentence);
    }
  }

  private Connection connectAdmin(ServerUrl at) throws SQLException {
    return at.connect(at.database(), Map.of("ApplicationName", runName, "options", OWN_OPTIONS));
  }

  public void run(String sql) throws SQLException {
    list(sql);
  }

  public List<String> list(String sql) throws SQLException {
    Connection idle = idleAdmins.poll();
    Connection admin = idle == null ? connectAdmin(url) : idle;
    try {
      return Sql.rows(admin, sql, row -> row.getString(1));
    } catch (SQLException e) {
      if (idle != null && idle.isClosed()) {
        return list(sql); // the server has recovered from a crash since its last use
      }
      throw e;
    } finally {
      if (!admin.isClosed()) {
        idleAdmins.push(admin);
      }
    }
  }

  /** Ends the sessions that meet the condition, and waits: until then one may still commit. */
  public void terminate(String condition) throws SQLException {
    String sql =
        "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE backend_type IN ('client"
            + " backend', 'walsender') AND "
            + condition;
    Patience.Limit limit = Waits.EXIT.start();
    while (!list(sql).isEmpty()) {
      if (!limit.pause()) {
        throw new SQLException(
            Waits.EXIT.ranOut("A terminated session (" + condition + ") has not ended"));
      }
    }
  }
}
