package dev.ensuite.helpers.postgres.internal.access;

import dev.ensuite.helpers.postgres.internal.relay.Relay;
import dev.ensuite.helpers.postgres.internal.server.Server;
import dev.ensuite.helpers.postgres.internal.session.Session;
import dev.ensuite.helpers.postgres.internal.sql.Sql;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.locks.Lock;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGConnection;
import org.postgresql.core.BaseConnection;

/** Opens the connections behind one database's data sources, and keeps a few for the next user. */
public final class Connections {
  private static final int MAX_KEPT = 3;

  /** A driver's connection, with its session if it goes through the relay. */
  public static final class Physical {
    final Connection connection;
    private final int firstPid;
    final @Nullable Session session;

    /**
     * Once set, a setting such as app.tenant reads as '' for good, where a new session has null.
     */
    volatile boolean hadCustomSetting;

    private Physical(Connection connection, int pid, @Nullable Session session) {
      this.connection = connection;
      this.firstPid = pid;
      this.session = session;
    }

    int pid() {
      return session == null ? firstPid : session.link().pid();
    }
  }

  private final Server server;
  private final String database;
  private final Lock admission;
  private final BlockingQueue<Physical> direct = new LinkedBlockingQueue<>(MAX_KEPT);
  private final BlockingQueue<Physical> relayed = new LinkedBlockingQueue<>(MAX_KEPT);

  // Guarded by this.
  private @Nullable Relay relay;

  Connections(Server server, String database, Lock admission) {
    this.admission = admission;
    this.server = server;
    this.database = database;
  }

  public static int pid(Connection connection) throws SQLException {
    return ((PGConnection) connection).getBackendPID();
  }

  /**
   * JDBC's own method asks the security manager in drivers before 42.7.5, and Java 24 then throws.
   */
  public static void abort(Connection connection) {
    ((BaseConnection) connection).getQueryExecutor().abort();
  }

  /** Returns a connection that is as good as new. */
  Physical take(boolean viaRelay) throws SQLException {
    BlockingQueue<Physical> kept = viaRelay ? relayed : direct;
    for (Physical physical = kept.poll(); physical != null; physical = kept.poll()) {
      try {
        Sql.run(physical.connection, ""); // a test may have terminated it
        return physical;
      } catch (SQLException terminated) {
        abort(physical.connection);
      }
    }
    return open(Map.of(), viaRelay);
  }

  public Physical open(Map<String, String> properties, boolean viaRelay) throws SQLException {
    Relay through = viaRelay ? relay() : null;
    Connection connection =
        (through == null ? server.url : server.url.via(through.port()))
            .connect(database, properties);
    int pid = pid(connection);
    return new Physical(
        connection, pid, through == null ? null : (Session) through.observerOf(pid).orElse(null));
  }

  private synchronized Relay relay() throws SQLException {
    if (relay == null) {
      relay = server.newRelay(database, admission, null);
    }
    return relay;
  }

  /** Cleans and keeps the connection, or else ends it. */
  void keep(Physical physical) {
    Connection connection = physical.connection;
    try {
      if (physical.session != null) {
        physical.session.handTo(null, false);
      }
      if (!connection.getAutoCommit()) {
        connection.rollback();
        connection.setAutoCommit(true);
      }
      connection.setReadOnly(false);
      Sql.run(connection, "DISCARD ALL"); // fails inside a transaction that was begun in SQL
      connection.clearWarnings();
      if ((physical.session == null ? direct : relayed).offer(physical)) {
        return;
      }
    } catch (SQLException unusable) {
      // It is ended below.
    }
    abort(connection);
  }

  /** Returns the pids of the sessions, which may take a moment to exit. */
  public List<Integer> closeKept(Predicate<Physical> which) {
    List<Integer> pids = new ArrayList<>();
    for (BlockingQueue<Physical> kept : List.of(direct, relayed)) {
      for (Physical physical : kept) {
        if (which.test(physical) && kept.remove(physical)) {
          pids.add(physical.pid());
          abort(physical.connection);
        }
      }
    }
    return pids;
  }

  List<Integer> keptPids() {
    List<Integer> pids = new ArrayList<>();
    direct.forEach(physical -> pids.add(physical.pid()));
    relayed.forEach(physical -> pids.add(physical.pid()));
    return pids;
  }

  synchronized Stream<Relay> openRelay() {
    return Stream.ofNullable(relay);
  }

  synchronized boolean isRelayIdle() {
    return relay == null || relay.isIdle();
  }

  /** Cuts the kept and the relayed connections, without waiting for whoever uses them. */
  public synchronized void close() {
    closeKept(any -> true);
    if (relay != null) {
      relay.cut();
      relay = null;
    }
  }
}
