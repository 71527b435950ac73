package dev.ensuite.helpers.postgres.internal.copies;

import static java.util.Objects.requireNonNull;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.postgres.internal.access.Connections;
import dev.ensuite.helpers.postgres.internal.access.Interlude;
import dev.ensuite.helpers.postgres.internal.access.Sessions;
import dev.ensuite.helpers.postgres.internal.server.Catalogs;
import dev.ensuite.helpers.postgres.internal.server.Databases;
import dev.ensuite.helpers.postgres.internal.server.Server;
import dev.ensuite.helpers.postgres.internal.sql.Sql;
import dev.ensuite.helpers.postgres.internal.sql.Waits;
import dev.ensuite.helpers.postgres.internal.state.IdBlocks;
import dev.ensuite.helpers.postgres.internal.state.Schema;
import dev.ensuite.helpers.postgres.internal.state.State;
import dev.ensuite.helpers.postgres.internal.state.Tracker;
import dev.ensuite.helpers.services.spi.Actions;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One database, which is put in one state after another: in place if that is exact, else anew. */
public final class Database {
  // As a replica, the connection fires no trigger and checks no foreign key. The formats are fixed
  // so that rows read back as they were written, whatever the database's own settings are.
  // A plan that is made while a table is small must still go straight to a page once it is large.
  private static final Map<String, String> CONTROL =
      Map.of(
          "ApplicationName",
          "ensuite-control",
          "prepareThreshold",
          "1",
          "preparedStatementCacheQueries",
          "64",
          "options",
          Server.OWN_OPTIONS
              + " -c session_replication_role=replica  -c jit=off -c"
              + " max_parallel_workers_per_gather=0 -c default_transaction_isolation=repeatable\\"
              + " read -c enable_seqscan=off -c enable_tidscan=on -c"
              + " plan_cache_mode=force_generic_plan -c IntervalStyle=postgres -c"
              + " extra_float_digits=3 -c xmloption=content -c array_nulls=on");

  static final String LOCK_NOT_AVAILABLE = "55P03";
  private static final String OBJECT_IN_USE = "55006";

  // What a restore gets when an application writes to the same table at the same moment.
  private static final Set<String> RACES = Set.of("40001", "40P01", "23505", "23P01");

  @FunctionalInterface
  private interface Work<V> {
    V on(Connection control) throws SQLException;
  }

  public final Server server;
  public final String name;
  public final Sessions sessions;
  private final BiConsumer<TestScope, Schema> endWith;

  // Written under this monitor. Two are volatile so that the pool need not wait for it.
  private volatile @Nullable Connection control;
  private volatile @Nullable Tracker tracker;
  private @Nullable State migrated;

  // While this holds, the database is in the tracker's state and the server need not be asked.
  private BooleanSupplier untouched = () -> false;

  // Weaker, and enough to rule out a late write: no statement has been seen since that state.
  private BooleanSupplier silent = () -> false;

  // The trackers of the schemas that this database has had before its present one.
  private final Map<Schema, Tracker> trackers = new HashMap<>();

  Database(
      Server server,
      String name,
      Predicate<TestScope> hasApplication,
      BiConsumer<TestScope, Schema> endWith) {
    this.endWith = endWith;
    this.server = server;
    this.name = name;
    this.sessions = new Sessions(server, name, hasApplication);
  }

  /** Returns the properties of a control connection. */
  public static Map<String, String> control() {
    Map<String, String> properties = new HashMap<>(CONTROL);
    properties.merge(
        "options", " -c lock_timeout=" + Waits.LOCK.duration().toMillis(), String::concat);
    return properties;
  }

  boolean has(Schema schema) {
    Tracker known = tracker;
    return known != null && known.state().schema() == schema;
  }

  boolean cachesSequences() {
    Tracker known = tracker;
    return known != null && known.state().schema().cachesSequences;
  }

  synchronized void setMigrated(State state) {
    migrated = state;
  }

  public synchronized State migrated() {
    return requireNonNull(migrated);
  }

  /** Takes note that the database is a fresh copy of the schema's template. */
  synchronized void adopt(Schema schema) throws SQLException {
    untouched = sessions.untouchedFromNow();
    tracker = controlled(connection -> new Tracker(server, connection, schema.templateImage()));
  }

  private boolean isKnownToBe(State state) {
    Tracker known = tracker;
    return known != null && holds(untouched) && known.state().equals(state);
  }

  /**
   * A crash of any backend empties unlogged tables, in templates too, so those are always looked
   * at.
   */
  private boolean holds(BooleanSupplier shortcut) {
    return shortcut.getAsBoolean() && !requireNonNull(tracker).state().schema().hasUnlogged;
  }

  /** Returns the state to compare another with. Unlike a snapshot, it may lack a template. */
  public synchronized State current() throws SQLException {
    Tracker known = tracker;
    if (known != null && holds(untouched)) {
      return known.state();
    }
    BooleanSupplier fromNow = sessions.untouchedFromNow();
    silent = () -> false;
    State state = known == null ? null : controlled(known::read).orElse(null);
    if (state == null) {
      Tracker fresh = controlled(connection -> new Tracker(server, connection, null));
      if (known != null) {
        trackers.put(known.state().schema(), known);
      }
      tracker = fresh;
      state = fresh.state();
    }
    untouched = fromNow;
    return state;
  }

  /** {@code owner} is told of a schema that is new. With null, its template lasts for the run. */
  public synchronized State snapshot(@Nullable Consumer<Schema> owner) throws SQLException {
    State state = current();
    Schema schema = state.schema();
    boolean firstTry = !schema.hasTemplate() && !schema.hasMaker();
    if (firstTry && owner != null) {
      schema.setMaker(() -> makeTemplate(schema, true));
      owner.accept(schema);
    }
    if (firstTry || (!schema.hasTemplate() && sessions.hasNone())) {
      makeTemplate(schema, false);
    }
    return state;
  }

  /** Returns the state if it has a template, which then lasts as long as {@code owner} at least. */
  synchronized Optional<State> snapshotForCopies(TestScope owner) throws SQLException {
    State state = current();
    if (!state.schema().hasTemplate()) {
      makeTemplate(state.schema(), true);
      endWith.accept(owner, state.schema());
    }
    return Optional.of(state).filter(any -> state.schema().hasTemplate());
  }

  /** For a new database that nothing has touched: its template is the one it was made from. */
  synchronized State snapshotOfEmpty() throws SQLException {
    untouched = sessions.untouchedFromNow();
    Tracker fresh = controlled(connection -> new Tracker(server, connection, null));
    tracker = fresh;
    fresh.state().schema().setTemplate(Databases.EMPTY, fresh.image());
    return fresh.state();
  }

  /**
   * Gives up in silence, as most schemas never need one. {@code needed} says that this one does.
   */
  private synchronized void makeTemplate(Schema schema, boolean needed) throws SQLException {
    if (schema.hasTemplate() || !has(schema)) {
      return;
    }
    Tracker known = requireNonNull(tracker);
    String template = server.newName();
    Path data = server.data;
    Optional<State> held = Optional.empty();
    if (data == null ? sessions.awaitNone() : sessions.hasNone()) {
      held = copyUnused(known, template);
    } else if (data == null && needed) {
      held = copyAfterEndingSessions(known, template);
    }
    if (held.isEmpty() && data != null) {
      held = new LiveCopy(sessions, data).to(template, () -> controlled(known::read));
    }
    if (held.isPresent()) {
      schema.setTemplate(template, known.image());
    }
  }

  private Optional<State> copyUnused(Tracker known, String template) throws SQLException {
    Optional<State> state = holds(untouched) ? Optional.of(known.state()) : controlled(known::read);
    Connection own = control;
    List<Integer> pids = new ArrayList<>(sessions.connections.closeKept(any -> true));
    if (own != null && !own.isClosed()) {
      pids.add(Connections.pid(own));
      own.close();
    }
    sessions.terminate(pids);
    try {
      if (state.isPresent()) {
        server.databases.copy(name, template);
      }
      return state;
    } catch (SQLException e) {
      if (OBJECT_IN_USE.equals(e.getSQLState())) {
        return Optional.empty(); // a pool has just connected
      }
      throw e;
    }
  }

  /** The files of an existing server are out of reach, so its sessions have to go for a moment. */
  private Optional<State> copyAfterEndingSessions(Tracker known, String template)
      throws SQLException {
    if (!sessions.list("pid", "xact_start IS NOT NULL").isEmpty()) {
      return Optional.empty();
    }
    try (Interlude interlude =
        new Interlude(sessions, "a new schema was copied on an existing server")) {
      interlude.begin();
      return copyUnused(known, template);
    }
  }

  synchronized Optional<String> changes(State since) throws SQLException {
    Tracker known = requireNonNull(tracker);
    if (!has(since.schema())) {
      return Optional.of("the schema");
    }
    if (!holds(untouched) && !holds(silent)) {
      BooleanSupplier fromNow = sessions.silentFromNow();
      untouched = () -> false;
      if (controlled(known::read).isEmpty()) {
        return Optional.of(known.unrestorable());
      }
      silent = fromNow;
    }
    return known.state().changesSince(since, sessions.mayHoldIds());
  }

  /** Returns false if only a fresh copy would be exact. */
  synchronized boolean restoreInPlace(State target) throws SQLException {
    Tracker known = tracker;
    if (isKnownToBe(target)) {
      return true;
    }
    untouched = () -> false;
    silent = () -> false;
    BooleanSupplier fromNow = sessions.untouchedFromNow();
    BooleanSupplier silentFromNow = sessions.silentFromNow();
    try {
      boolean restored =
          known != null && has(target.schema()) && write(known, target, sessions.mayHoldIds());
      if (restored) {
        untouched = fromNow;
        silent = silentFromNow;
      }
      return restored;
    } catch (SQLException e) {
      if (LOCK_NOT_AVAILABLE.equals(e.getSQLState()) || !target.schema().hasTemplate()) {
        throw e;
      }
      return false;
    }
  }

  /** A CHECK that reads the clock or another table may refuse a row that it once took. */
  private boolean write(Tracker known, State target, boolean butIdBlocks) throws SQLException {
    try {
      return Actions.despiteRaces(
          e -> RACES.contains(String.valueOf(e.getSQLState())),
          () -> controlled(connection -> known.write(connection, target, butIdBlocks)));
    } catch (SQLException e) {
      if (LOCK_NOT_AVAILABLE.equals(e.getSQLState())
          || RACES.contains(String.valueOf(e.getSQLState()))
          || !target.schema().skipChecks()) {
        throw e;
      }
      return write(known, target, butIdBlocks);
    }
  }

  public State restore(State target) throws SQLException {
    return restore(target, false);
  }

  /** While an application is {@code starting}, every connection comes through a relay. */
  synchronized State restore(State target, boolean starting) throws SQLException {
    if (restoreInPlace(target)) {
      return target;
    }
    boolean inUse = !sessions.hasNone();
    if (inUse && dropNewObjects(target)) {
      return target;
    }
    String template =
        target
            .schema()
            .template("The schema has changed, and putting it back takes a copy of it as it was");
    State filling =
        sessions.mayHoldIds() ? controlled(changed -> IdBlocks.keptFrom(changed, target)) : target;
    try (Interlude interlude =
        new Interlude(sessions, "the database was replaced, to undo a change of its schema")) {
      if (inUse) {
        interlude.begin();
      }
      sessions.connections.closeKept(any -> true);
      stopControl();
      tracker = null;
      trackers.clear();
      server.databases.drop(name);
      boolean isSpare = starting && target.schema().takeSpare(name);
      if (!isSpare) {
        server.databases.copy(template, name);
      }
      adopt(target.schema());
      if (isSpare && server.isEmbedded()) {
        requireNonNull(tracker).skipFirstScan(); // the interlude has kept everyone out
      }
      if (!write(requireNonNull(tracker), filling, false)) {
        throw new SQLException("A fresh copy of the database changed while it was being filled.");
      }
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
  private <V> V controlled(Work<V> work) throws SQLException {
    Connection kept = control;
    boolean reused = kept != null && !kept.isClosed();
    Connection connection = kept != null && reused ? kept : server.url.connect(name, control());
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
                + " enclosing scopes before their tests or subtests start. "
                + Waits.LOCK.ranOut("The lock was not freed"),
            LOCK_NOT_AVAILABLE,
            e);
      }
      throw e;
    }
  }

  /** Cuts our own connections, without waiting for whoever uses them. */
  void disconnect() {
    sessions.connections.close();
    stopControl();
  }

  private void stopControl() {
    Tracker known = tracker;
    if (known != null) {
      known.rest();
    }
    Connection own = control;
    if (own != null) {
      Connections.abort(own);
    }
  }
}
