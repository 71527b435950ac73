package dev.ensuite.helpers.postgres.internal.access;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.postgres.internal.relay.Relay;
import dev.ensuite.helpers.postgres.internal.server.Server;
import dev.ensuite.helpers.postgres.internal.session.Senders;
import dev.ensuite.helpers.postgres.internal.session.Session;
import dev.ensuite.helpers.postgres.internal.session.Vocabulary;
import dev.ensuite.helpers.postgres.internal.sql.Sql;
import dev.ensuite.helpers.postgres.internal.sql.Waits;
import dev.ensuite.helpers.postgres.internal.state.IdBlocks;
import dev.ensuite.helpers.services.spi.Callers;
import dev.ensuite.helpers.services.spi.Patience;
import java.sql.SQLException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The users' connections to one database, told apart by the scope that they came from. */
public final class Sessions {
  public final Server server;
  public final String database;
  public final Connections connections;
  public final Watches watches = new Watches(this);

  public final Callers callers = Senders.inDriver("execute");

  /** Held through an {@link Interlude}. */
  final Lock admission = new ReentrantLock();

  private final Map<Object, Lease> leases = new ConcurrentHashMap<>();
  private final Predicate<TestScope> onAnyDatabase;
  private final AtomicLong uses = new AtomicLong();
  private final AtomicLong statements = new AtomicLong();

  /** {@code onAnyDatabase} tells whether a scope has an application on one of the server's. */
  public Sessions(Server server, String database, Predicate<TestScope> onAnyDatabase) {
    this.onAnyDatabase = onAnyDatabase;
    this.server = server;
    this.database = database;
    this.connections = new Connections(server, database, admission);
  }

  public Lease lease(Object owner, boolean mayHaveChildren) {
    return leases.computeIfAbsent(owner, key -> new Lease(this, owner, mayHaveChildren));
  }

  public void end(Object owner) throws Exception {
    Lease lease = leases.remove(owner);
    if (lease != null) {
      lease.end();
    }
  }

  /** After a migration, which may have changed the settings that a new session starts with. */
  public void closeKept() throws SQLException {
    terminate(connections.closeKept(any -> true));
  }

  public void terminate(Collection<Integer> pids) throws SQLException {
    if (!pids.isEmpty()) {
      server.terminate(
          "datname = '"
              + database
              + "' AND pid IN ("
              + pids.stream().map(String::valueOf).collect(Collectors.joining(","))
              + ")");
    }
  }

  List<Session> relayed() {
    return Stream.concat(
            connections.openRelay(), leases.values().stream().flatMap(Lease::openRelay))
        .flatMap(Relay::observers)
        .map(Session.class::cast)
        .toList();
  }

  void noteUse() {
    uses.incrementAndGet();
  }

  void noteStatement() {
    statements.incrementAndGet();
  }

  /** Returns a check that holds for as long as no user can have reached the database since now. */
  public BooleanSupplier untouchedFromNow() {
    long before = uses.get();
    return mayHaveAny() ? () -> false : () -> uses.get() == before;
  }

  /** Returns a check that holds for as long as no user has sent a statement since now. */
  public BooleanSupplier silentFromNow() {
    long before = uses.get() + statements.get();
    return areKnownIdle() ? () -> uses.get() + statements.get() == before : () -> false;
  }

  private boolean mayHaveAny() {
    return leases.values().stream().anyMatch(Lease::mayBeConnected);
  }

  /** Returns true if no user is in a statement or transaction, as far as that is known here. */
  boolean areKnownIdle() {
    return leases.values().stream().allMatch(Lease::isKnownIdle) && connections.isRelayIdle();
  }

  public boolean mayHoldIds() {
    return leases.values().stream().anyMatch(Lease::mayHoldIds);
  }

  public boolean hasApplication(TestScope t) {
    Lease lease = leases.get(t);
    return lease != null && lease.hasApplication();
  }

  /** An outer scope's application may have been given this scope's connection. */
  void mapperTakesIds(TestScope t, String sql) throws SQLException {
    boolean isCopy = false;
    for (TestScope at = t.parent().orElse(null); at != null; at = at.parent().orElse(null)) {
      Lease outer = leases.get(at);
      if (outer != null) {
        outer.noteTakesIds();
      }
      isCopy |= outer == null && onAnyDatabase.test(at);
    }
    String sequence = isCopy ? Vocabulary.sequenceOf(sql).orElse(null) : null;
    if (sequence != null) {
      Connections.Physical own = connections.take(false);
      try {
        Sql.run(own.connection, IdBlocks.skipTo(sequence, server.nextBlock()));
      } finally {
        connections.keep(own);
      }
    }
  }

  /** Returns one value for each of the users' sessions that meets the condition. */
  public List<String> list(String value, String condition) throws SQLException {
    String ours =
        connections.keptPids().stream().map(pid -> "," + pid).collect(Collectors.joining());
    return server.list(
        "SELECT "
            + value
            + " FROM pg_stat_activity WHERE datname = '"
            + database
            + "' AND backend_type = 'client backend' AND application_name <> 'ensuite-control' AND"
            + " pid NOT IN (0"
            + ours
            + ") AND "
            + condition);
  }

  /** Returns whether users have no connection. */
  public boolean hasNone() throws SQLException {
    return !mayHaveAny() || list("pid", "true").isEmpty();
  }

  /** Like {@link #hasNone}, giving one that was just closed some time to go. */
  public boolean awaitNone() throws SQLException {
    Patience.Limit limit = Waits.CLOSING.start();
    while (!hasNone()) {
      if (!limit.pause()) {
        return false;
      }
    }
    return true;
  }
}
