package dev.ensuite.helpers.postgres.internal.access;

import dev.ensuite.Action;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.postgres.internal.session.Session;
import dev.ensuite.helpers.postgres.internal.session.Watch;
import dev.ensuite.helpers.postgres.internal.sql.Sql;
import dev.ensuite.helpers.services.spi.Actions;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** Takes back what serial scopes leave on the connections of the scopes above them. */
public final class Watches {
  // For work that happens to be in progress when a test ends, such as a scheduler's.
  private static final long GRACE_NANOS = TimeUnit.MILLISECONDS.toNanos(750);

  // HikariCP hands out a connection unchecked for 500 ms after its last use.
  private static final long POOL_TRUST_MILLIS = 600;

  private static final String TRANSACTION = "pid || ' ' || extract(epoch FROM xact_start)";
  private static final String HAS_WRITTEN =
      "(backend_xid IS NOT NULL OR (xact_start IS NOT NULL AND pid IN (SELECT pid FROM pg_locks"
          + " WHERE locktype = 'relation' AND mode <> 'AccessShareLock')))";

  private final Sessions sessions;
  private final List<Watch> active = new CopyOnWriteArrayList<>();

  Watches(Sessions sessions) {
    this.sessions = sessions;
  }

  /** Waits until a pool whose connections we have ended will check them before their next use. */
  public static void awaitPools() {
    LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(POOL_TRUST_MILLIS));
  }

  List<Watch> inside(Object owner) {
    return active.isEmpty()
        ? List.of()
        : active.stream().filter(watch -> watch.isInside(owner)).toList();
  }

  /** Returns what is to run when the scope has ended. */
  public Action begin(TestScope t, boolean cachesSequences) throws SQLException {
    List<String> older = transactions("xact_start IS NOT NULL");
    List<String> olderSlots = slots();
    Watch watch = new Watch(t);
    active.add(watch);
    return () -> {
      long deadline = System.nanoTime() + GRACE_NANOS;
      List<Action> steps = new ArrayList<>();
      steps.add(() -> endTransactions(older, deadline));
      for (Session session : watch.sessions()) {
        steps.add(() -> undo(t, session, watch, deadline, cachesSequences));
      }
      steps.add(() -> dropSlots(olderSlots));
      steps.add(() -> active.remove(watch));
      Actions.all(steps);
    };
  }

  private List<String> transactions(String condition) throws SQLException {
    return sessions.areKnownIdle() ? new ArrayList<>() : sessions.list(TRANSACTION, condition);
  }

  /** One that a test leaves open would block the restore, or commit into a later test. */
  private void endTransactions(List<String> older, long deadline) throws SQLException {
    List<String> open = transactions(HAS_WRITTEN);
    open.removeAll(older);
    while (!open.isEmpty() && System.nanoTime() - deadline < 0) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1));
      open.retainAll(transactions(HAS_WRITTEN));
    }
    sessions.terminate(
        open.stream().map(line -> Integer.valueOf(line.substring(0, line.indexOf(' ')))).toList());
  }

  private void undo(TestScope t, Session session, Watch watch, long deadline, boolean sequences)
      throws SQLException {
    try {
      // Values that a session has drawn ahead would come twice, once the sequence is set back.
      for (String item :
          session.undo(watch, deadline, sequences ? List.of("DISCARD SEQUENCES") : List.of())) {
        sessions.server.warnOnce(
            item,
            t + " changed " + item + " on a connection of an outer scope. The change is undone.");
      }
    } catch (SQLException e) {
      if ("08003".equals(e.getSQLState()) || "57P01".equals(e.getSQLState())) {
        return; // the session has ended, and its state with it
      }
      session.link().close();
      sessions.terminate(List.of(session.link().pid()));
      awaitPools();
      throw new SQLException(
          t
              + " left session state on a connection of an outer scope that cannot be undone: "
              + e.getMessage()
              + ". The connection has been ended. Undo this in the test, or use a connection of"
              + " the test's own.",
          e);
    }
  }

  private List<String> slots() throws SQLException {
    return sessions.server.decodes
        ? sessions.server.list(
            "SELECT slot_name FROM pg_replication_slots WHERE NOT active AND database = '"
                + sessions.database
                + "'")
        : List.of();
  }

  /** Drops the replication slots that have come and that nobody reads. */
  public void dropSlots(List<String> older) throws SQLException {
    for (String slot : slots()) {
      if (!older.contains(slot)) {
        sessions.server.run("SELECT pg_drop_replication_slot(" + Sql.text(slot) + ")");
      }
    }
  }
}
