package dev.ensuite.helpers.postgres;

import dev.ensuite.Action;
import dev.ensuite.helpers.services.internal.Steps;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import org.postgresql.PGConnection;

/** The users' connections to one database, told apart by the scope that they came from. */
final class Sessions {
  private static final int MAX_KEPT = 3;

  final Server server;
  final String database;
  private final Map<Object, Lease> leases = new ConcurrentHashMap<>();
  private final AtomicLong uses = new AtomicLong();
  private final BlockingQueue<Connection> kept = new LinkedBlockingQueue<>(MAX_KEPT);

  Sessions(Server server, String database) {
    this.server = server;
    this.database = database;
  }

  static int pid(Connection physical) {
    return Steps.unchecked(
        "Cannot read the backend's pid", () -> ((PGConnection) physical).getBackendPID());
  }

  static void abort(Connection physical) {
    try {
      physical.abort(Runnable::run);
    } catch (SQLException alreadyClosed) {
      // That was the aim.
    }
  }

  Lease lease(Object owner) {
    return leases.computeIfAbsent(owner, key -> new Lease(this, owner));
  }

  void end(Object owner) throws SQLException {
    Lease lease = leases.remove(owner);
    if (lease != null) {
      lease.end();
    }
  }

  /** Returns a connection that is as good as new. */
  Connection take() throws SQLException {
    for (Connection physical = kept.poll(); physical != null; physical = kept.poll()) {
      try {
        Sql.run(physical, ""); // a test may have terminated it
        return physical;
      } catch (SQLException terminated) {
        abort(physical);
      }
    }
    return server.address.connect(database, Map.of());
  }

  /** Returns whether the connection could be cleaned and kept. If not, the caller ends it. */
  boolean keep(Connection physical) {
    try {
      if (!physical.getAutoCommit()) {
        physical.rollback();
        physical.setAutoCommit(true);
      }
      physical.setReadOnly(false);
      Sql.run(physical, "DISCARD ALL"); // fails inside a transaction that was begun in SQL
      physical.clearWarnings();
      return kept.offer(physical);
    } catch (SQLException e) {
      return false;
    }
  }

  /** Returns the pids of the sessions, which may take a moment to exit. */
  List<Integer> closeKept() {
    List<Integer> pids = new ArrayList<>();
    for (Connection physical = kept.poll(); physical != null; physical = kept.poll()) {
      pids.add(pid(physical));
      abort(physical);
    }
    return pids;
  }

  /** After a migration, which may have changed the settings that a new session starts with. */
  void closeAll() throws SQLException {
    terminate(closeKept());
  }

  void terminate(Collection<Integer> pids) throws SQLException {
    if (!pids.isEmpty()) {
      server.terminate(
          "datname = '"
              + database
              + "' AND pid IN ("
              + pids.stream().map(String::valueOf).collect(Collectors.joining(","))
              + ")");
    }
  }

  void noteUse() {
    uses.incrementAndGet();
  }

  /** Returns a check that holds for as long as no user can have reached the database since now. */
  BooleanSupplier untouchedFromNow() {
    long before = uses.get();
    return mayHaveAny() ? () -> false : () -> uses.get() == before;
  }

  private boolean mayHaveAny() {
    return leases.values().stream().anyMatch(Lease::mayBeConnected);
  }

  private String usersSessions() {
    String ours = kept.stream().map(physical -> "," + pid(physical)).collect(Collectors.joining());
    return " FROM pg_stat_activity WHERE datname = '"
        + database
        + "' AND backend_type = 'client backend' AND application_name <> 'ensuite-control' AND pid"
        + " NOT IN (0"
        + ours
        + ")";
  }

  /** Returns whether users have no connection, giving one just closed some time to go. */
  boolean awaitNone(long millis) throws SQLException {
    long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(millis);
    while (mayHaveAny() && !server.list("SELECT pid" + usersSessions()).isEmpty()) {
      if (System.nanoTime() - deadline >= 0) {
        return false;
      }
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(2));
    }
    return true;
  }

  /**
   * Returns an action that ends the writing transactions begun from now on. One that a test leaves
   * open on an outer scope's connection would block the restore, or commit into a later test.
   */
  Action watchTransactions() throws SQLException {
    String id = "pid || ' ' || extract(epoch FROM xact_start)";
    List<String> older =
        mayHaveAny()
            ? server.list("SELECT " + id + usersSessions() + " AND xact_start IS NOT NULL")
            : List.of();
    return () -> {
      if (mayHaveAny()) {
        List<String> open =
            server.list(
                "SELECT "
                    + id
                    + usersSessions()
                    + " AND (backend_xid IS NOT NULL OR (xact_start IS NOT NULL AND pid IN (SELECT"
                    + " pid FROM pg_locks WHERE locktype = 'relation' AND mode <>"
                    + " 'AccessShareLock')))");
        open.removeAll(older);
        terminate(
            open.stream()
                .map(line -> Integer.valueOf(line.substring(0, line.indexOf(' '))))
                .toList());
      }
    };
  }
}
