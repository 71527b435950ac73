package dev.ensuite.helpers.postgres.internal.access;

import dev.ensuite.Action;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.postgres.internal.session.Session;
import dev.ensuite.helpers.postgres.internal.session.Watch;
import dev.ensuite.helpers.postgres.internal.sql.Sql;
import dev.ensuite.helpers.postgres.internal.sql.Waits;
import dev.ensuite.helpers.services.spi.Actions;
import dev.ensuite.helpers.services.spi.OpenTransactions;
import dev.ensuite.helpers.services.spi.Patience;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;

/** Takes back what serial scopes leave on the connections of the scopes above them. */
public final class Watches implements OpenTransactions<String> {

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
  static void awaitPools() {
    LockSupport.parkNanos(Waits.POOL_TRUST.duration().toNanos());
  }

  List<Watch> inside(Object owner) {
    return active.isEmpty()
        ? List.of()
        : active.stream().filter(watch -> watch.isInside(owner)).toList();
  }

  /** Returns what is to run when the scope has ended. */
  public Action begin(TestScope t, boolean cachesSequences) throws Exception {
    Action transactions = watch(t);
    List<String> olderSlots = slots();
    Watch watch = new Watch(t);
    active.add(watch);
    return () -> {
      Patience.Limit limit = Waits.WORK.start();
      List<Action> steps = new ArrayList<>();
      steps.add(transactions);
      for (Session session : watch.sessions()) {
        steps.add(() -> undo(t, session, watch, limit, cachesSequences));
      }
      steps.add(() -> dropSlots(olderSlots));
      steps.add(() -> active.remove(watch));
      Actions.all(steps);
    };
  }

  @Override
  public Set<String> list(boolean harmful) throws SQLException {
    return sessions.areKnownIdle()
        ? Set.of()
        : Set.copyOf(sessions.list(TRANSACTION, harmful ? HAS_WRITTEN : "xact_start IS NOT NULL"));
  }

  @Override
  public void end(Set<String> transactions) throws SQLException {
    sessions.terminate(
        transactions.stream()
            .map(line -> Integer.valueOf(line.substring(0, line.indexOf(' '))))
            .toList());
  }

  private void undo(
      TestScope t, Session session, Watch watch, Patience.Limit limit, boolean sequences)
      throws SQLException {
    try {
      // Values that a session has drawn ahead would come twice, once the sequence is set back.
      for (String item :
          session.undo(watch, limit, sequences ? List.of("DISCARD SEQUENCES") : List.of())) {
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
