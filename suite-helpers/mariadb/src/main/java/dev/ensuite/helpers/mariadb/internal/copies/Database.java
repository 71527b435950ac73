package dev.ensuite.helpers.mariadb.internal.copies;

import static java.util.Objects.requireNonNull;

import dev.ensuite.helpers.mariadb.internal.server.Options;
import dev.ensuite.helpers.mariadb.internal.server.Server;
import dev.ensuite.helpers.mariadb.internal.server.ServerUrl;
import dev.ensuite.helpers.mariadb.internal.sql.Guard;
import dev.ensuite.helpers.mariadb.internal.sql.Sql;
import dev.ensuite.helpers.mariadb.internal.state.State;
import dev.ensuite.helpers.mariadb.internal.state.Tracker;
import dev.ensuite.helpers.services.spi.Actions;
import dev.ensuite.helpers.services.spi.MigrationStep;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/** One database, which is put in one state after another. Safe on any thread. */
public final class Database {
  private static final int LOCK_TIMEOUT = 1205;
  // What a restore gets when an application writes to the same table at the same moment.
  private static final Set<Integer> RACES = Set.of(1062, 1213);
  private static final int ATTEMPTS = 5;

  @FunctionalInterface
  private interface Work {
    State on(Connection control) throws SQLException;
  }

  private final Server server;
  private final String name;
  private final Accounts accounts;
  private final ServerUrl shared;
  private final Map<Object, Lease> leases = new ConcurrentHashMap<>();
  private final AtomicLong uses = new AtomicLong();

  // All guarded by this.
  private final Tracker tracker;
  private @Nullable Connection control;
  private @Nullable State migrated;
  private BinaryOperator<State> idBlocks = (now, wanted) -> wanted;

  /** The state, for as long as nobody has had a lease since it was read or written. */
  private @Nullable State untouched;

  private long usesWhenUntouched;

  Database(Server server, Options options) throws SQLException {
    this.server = server;
    this.name = server.createDatabase(options);
    this.accounts = new Accounts(server, name);
    this.shared = accounts.take();
    this.tracker = new Tracker(name, shared.user(), server.log());
  }

  /** {@code idBlocks} takes the present state and the wanted one, and returns what to restore. */
  synchronized void join(State start, BinaryOperator<State> idBlocks) {
    this.migrated = start;
    this.idBlocks = idBlocks;
  }

  public synchronized State migrated() {
    return requireNonNull(migrated);
  }

  /** All steps share one guard, which knows what they call the database. */
  /** Gives it the content of a container's database, and lets the container's user in. */
  void copyDeclared(String declared, Optional<String> user) throws SQLException {
    if (!server
        .list(
            "SELECT schema_name FROM information_schema.schemata WHERE schema_name = "
                + Sql.text(declared))
        .isEmpty()) {
      try (Connection source = server.control(declared)) {
        restore(new Tracker(declared, shared.user(), null).read(source));
      }
    }
    if (user.isPresent()) {
      server.rows("GRANT ALL ON " + name + ".* TO " + Sql.text(user.get()));
    }
    uses.incrementAndGet();
  }

  Guard newGuard() {
    return new Guard(name, server::list);
  }

  void migrate(MigrationStep step, Guard guard) throws Exception {
    String owner = "its migration";
    Actions.all(
        List.of(
            () ->
                step.run(lease(owner).source(shared.with("allowMultiQueries=true"), guard::around)),
            () -> end(owner)));
  }

  public Lease lease(Object owner) {
    Lease lease = leases.computeIfAbsent(owner, key -> new Lease(server, accounts, shared, owner));
    uses.incrementAndGet();
    return lease;
  }

  Set<String> sessionIds() throws SQLException {
    Set<String> ids = new HashSet<>();
    for (Lease lease : leases.values()) {
      ids.addAll(lease.sessionIds());
    }
    return ids;
  }

  boolean isLeasedTo(Object owner) {
    return leases.containsKey(owner);
  }

  void end(Object owner) throws Exception {
    Lease lease = leases.get(owner);
    if (lease != null) {
      Actions.all(List.of(lease::end, () -> leases.remove(owner)));
    }
  }

  public synchronized State current() throws SQLException {
    State known = untouched;
    return known != null && uses.get() == usesWhenUntouched ? known : controlled(tracker::read);
  }

  synchronized Optional<String> changes(State since) throws SQLException {
    State now = current();
    return now.changesSince(idBlocks.apply(now, since));
  }

  public synchronized State restore(State wanted) throws SQLException {
    if (untouched == wanted
        && uses.get() == usesWhenUntouched
        && idBlocks.apply(wanted, wanted) == wanted) {
      return wanted;
    }
    for (int attempt = 1; ; attempt++) {
      try {
        return controlled(
            connection -> {
              State target = idBlocks.apply(tracker.read(connection), wanted);
              tracker.write(connection, target);
              return target;
            });
      } catch (SQLException e) {
        if (attempt == ATTEMPTS || !RACES.contains(e.getErrorCode())) {
          throw e;
        }
      }
    }
  }

  /** Runs work on the control connection, which is replaced after any failure. */
  private State controlled(Work work) throws SQLException {
    untouched = null;
    usesWhenUntouched = uses.get();
    boolean unreachable = leases.isEmpty();
    Connection connection = control == null ? server.control(name) : control;
    control = null;
    try {
      State state = work.on(connection);
      control = connection;
      untouched = unreachable ? state : null;
      return state;
    } catch (SQLException | RuntimeException e) {
      connection.close();
      if (e instanceof SQLException failure && failure.getErrorCode() == LOCK_TIMEOUT) {
        throw new SQLException(
            "An open transaction holds a lock in it. Commit or roll back on the connections of the"
                + " enclosing scopes before their tests or subtests start, also if they have only"
                + " read.",
            "HY000",
            LOCK_TIMEOUT,
            e);
      }
      throw e;
    }
  }

  synchronized void close() throws SQLException {
    if (control != null) {
      control.close();
      control = null;
    }
  }
}
