package dev.ensuite.helpers.postgres;

import static java.util.Objects.requireNonNull;

import dev.ensuite.TestScope;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** One database, which is put in one state after another: in place if that is exact, else anew. */
final class Database {
  // As a replica, the connection fires no trigger and checks no foreign key. The formats are fixed
  // so
  // that rows read back as they were written, whatever the database's own settings are.
  private static final Map<String, String> CONTROL =
      Map.of(
          "ApplicationName", "ensuite-control",
          "prepareThreshold", "1",
          "options",
              Server.OWN_OPTIONS
                  + " -c session_replication_role=replica -c lock_timeout=3s -c jit=off -c"
                  + " max_parallel_workers_per_gather=0 -c"
                  + " default_transaction_isolation=repeatable\\ read -c synchronous_commit=on -c"
                  + " IntervalStyle=postgres -c extra_float_digits=3 -c xmloption=content -c"
                  + " array_nulls=on");

  private static final String LOCK_NOT_AVAILABLE = "55P03";
  private static final String OBJECT_IN_USE = "55006";

  // HikariCP hands out a connection unchecked for 500 ms after its last use.
  private static final long POOL_TRUST_MILLIS = 600;
  private static final long CLOSING_MILLIS = 200;

  final Server server;
  final String name;
  final Sessions sessions;

  // Written under this monitor. Two are volatile so that the pool need not wait for it.
  private volatile @Nullable Connection control;
  private volatile @Nullable Tracker tracker;
  private @Nullable State migrated;

  // While this holds, the database is in the tracker's state and the server need not be asked.
  private BooleanSupplier untouched = () -> false;

  // The trackers of the schemas that this database has had before its present one.
  private final Map<Schema, Tracker> trackers = new HashMap<>();

  Database(Server server, String name) {
    this.server = server;
    this.name = name;
    this.sessions = new Sessions(server, name);
  }

  boolean has(Schema schema) {
    Tracker known = tracker;
    return known != null && known.state().schema() == schema;
  }

  synchronized void setMigrated(State state) {
    migrated = state;
  }

  synchronized State migrated() {
    return requireNonNull(migrated);
  }

  /** Takes note that the database is a fresh copy of the schema's template. */
  synchronized void adopt(Schema schema) throws SQLException {
    untouched = sessions.untouchedFromNow();
    tracker = controlled(connection -> new Tracker(server, connection, schema.templateState()));
  }

  private boolean isKnownToBe(State state) {
    Tracker known = tracker;
    return known != null && untouched.getAsBoolean() && known.state().equals(state);
  }

  /** A template that this has to make lasts as long as {@code owner}, or with null for the run. */
  synchronized State snapshot(@Nullable TestScope owner) throws SQLException {
    Tracker known = tracker;
    if (known != null && untouched.getAsBoolean() && known.state().schema().hasTemplate()) {
      return known.state();
    }
    BooleanSupplier fromNow = sessions.untouchedFromNow();
    State state = known == null ? null : controlled(known::read).orElse(null);
    boolean newSchema = state == null;
    if (state == null) {
      Tracker fresh = controlled(connection -> new Tracker(server, connection, null));
      if (known != null) {
        trackers.put(known.state().schema(), known);
      }
      tracker = fresh;
      state = fresh.state();
    }
    untouched = fromNow;
    if (!state.schema().hasTemplate() && sessions.awaitNone(newSchema ? CLOSING_MILLIS : 0)) {
      makeTemplate(state, owner);
    }
    return state;
  }

  /** For a new database that nothing has touched: its template is the one it was made from. */
  synchronized State snapshotOfEmpty() throws SQLException {
    untouched = sessions.untouchedFromNow();
    Tracker fresh = controlled(connection -> new Tracker(server, connection, null));
    tracker = fresh;
    fresh.state().schema().setTemplate(Server.EMPTY, fresh.state());
    return fresh.state();
  }

  private void makeTemplate(State state, @Nullable TestScope owner) throws SQLException {
    Connection own = control;
    List<Integer> pids = new ArrayList<>(sessions.closeKept());
    if (own != null) {
      pids.add(Sessions.pid(own));
      own.close();
    }
    sessions.terminate(pids);
    String template = server.newName();
    try {
      server.copy(name, template);
    } catch (SQLException e) {
      if (OBJECT_IN_USE.equals(e.getSQLState())) {
        return; // a pool has just connected
      }
      throw e;
    }
    state.schema().setTemplate(template, state);
    if (owner != null) {
      owner.cleanup(state.schema()::dropTemplate);
    }
  }

  synchronized boolean hasChanged(State since) throws SQLException {
    if (isKnownToBe(since)) {
      return false;
    }
    untouched = () -> false;
    return !has(since.schema())
        || !Optional.of(since).equals(controlled(requireNonNull(tracker)::read));
  }

  /** Returns false if only a fresh copy would be exact. */
  synchronized boolean restoreInPlace(State target) throws SQLException {
    Tracker known = tracker;
    if (isKnownToBe(target)) {
      return true;
    }
    BooleanSupplier fromNow = sessions.untouchedFromNow();
    untouched = () -> false;
    try {
      boolean restored =
          known != null
              && has(target.schema())
              && controlled(connection -> known.write(connection, target));
      untouched = restored ? fromNow : untouched;
      return restored;
    } catch (SQLException e) {
      if (LOCK_NOT_AVAILABLE.equals(e.getSQLState()) || !target.schema().hasTemplate()) {
        throw e;
      }
      return false;
    }
  }

  synchronized State restore(State target) throws SQLException {
    if (restoreInPlace(target)) {
      return target;
    }
    boolean inUse = !sessions.awaitNone(0);
    if (inUse && dropNewObjects(target)) {
      return target;
    }
    String template =
        target
            .schema()
            .template("The schema has changed, and putting it back takes a copy of it as it was");
    tracker = null;
    trackers.clear();
    disconnect();
    server.drop(name);
    server.copy(template, name);
    adopt(target.schema());
    Tracker fresh = requireNonNull(tracker);
    if (!controlled(connection -> fresh.write(connection, target))) {
      throw new SQLException("A fresh copy of the database changed while it was being filled.");
    }
    if (inUse) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(POOL_TRUST_MILLIS));
    }
    return target;
  }

  /** A schema that has only gained objects can be put back without ending anyone's connection. */
  private boolean dropNewObjects(State target) throws SQLException {
    for (String drop :
        controlled(connection -> Catalogs.dropsAfter(connection, target.schema().newestObject))) {
      try {
        controlled(connection -> Sql.rows(connection, drop, row -> ""));
      } catch (SQLException partOfAnotherObject) {
        // It goes with its owner, and the comparison below is the judge.
      }
    }
    // A subtest's start may have taken note of the changed schema.
    Tracker earlier = trackers.remove(target.schema());
    tracker = earlier == null ? tracker : earlier;
    return restoreInPlace(target);
  }

  /** Runs work on the control connection, which is replaced after any failure. */
  private <V> V controlled(Server.Work<V> work) throws SQLException {
    Connection kept = control;
    boolean reused = kept != null && !kept.isClosed();
    Connection connection = kept != null && reused ? kept : server.address.connect(name, CONTROL);
    control = connection;
    try {
      return work.on(connection);
    } catch (SQLException | RuntimeException e) {
      boolean wasEnded = reused && connection.isClosed();
      connection.close();
      if (wasEnded) {
        return controlled(work); // a test has terminated the database's sessions
      }
      if (e instanceof SQLException failure && LOCK_NOT_AVAILABLE.equals(failure.getSQLState())) {
        throw new SQLException(
            "An open transaction holds a lock in it. Commit or roll back on the connections of the"
                + " enclosing scopes before their tests or subtests start.",
            LOCK_NOT_AVAILABLE,
            e);
      }
      throw e;
    }
  }

  /** Cuts our own connections, without waiting for whoever uses them. */
  void disconnect() {
    sessions.closeKept();
    Connection own = control;
    if (own != null) {
      Sessions.abort(own);
    }
  }
}
