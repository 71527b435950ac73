package dev.ensuite.helpers.mariadb.internal.copies;

import dev.ensuite.Action;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.mariadb.internal.server.Options;
import dev.ensuite.helpers.mariadb.internal.server.Server;
import dev.ensuite.helpers.mariadb.internal.server.ServerUrl;
import dev.ensuite.helpers.mariadb.internal.sql.Guard;
import dev.ensuite.helpers.mariadb.internal.state.Differences;
import dev.ensuite.helpers.mariadb.internal.state.IdBlocks;
import dev.ensuite.helpers.mariadb.internal.state.State;
import dev.ensuite.helpers.services.spi.CopyPool;
import dev.ensuite.helpers.services.spi.MigrationStep;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** The databases that start from one list of migrations. */
final class DatabasePool extends CopyPool<Database, State> {
  // How many ids each copy has to itself, while one application works on several.
  private static final long IDS_PER_COPY = 5_000_000;

  /** What a database gets before its migrations. */
  @FunctionalInterface
  interface Filling {
    void fill(Database database) throws SQLException;
  }

  private final Server server;
  private final Options options;
  private final State migrated;
  private final AtomicReference<@Nullable Database> first;
  private final AtomicInteger copies = new AtomicInteger();

  /** The scopes that have had children, with the database that each works on. */
  private final Map<TestScope, Database> parents = new ConcurrentHashMap<>();

  /** The databases whose taker has had its first snapshot. Any later one is for a child. */
  private final Set<Database> begun = ConcurrentHashMap.newKeySet();

  private DatabasePool(TestScope run, Server server, Options options, Database first)
      throws SQLException {
    super(run);
    this.server = server;
    this.options = options;
    this.migrated = first.current();
    this.first = new AtomicReference<>(first);
  }

  /** Runs the steps on a new database, and again on another if a failure leaves another way. */
  static DatabasePool migrate(
      TestScope run, Server server, Options options, List<MigrationStep> steps, Filling filling)
      throws Exception {
    Database database = new Database(server, options);
    run.cleanup(database::close);
    filling.fill(database);
    Guard guard = database.newGuard();
    for (int at = 0; at < steps.size(); at++) {
      try {
        database.migrate(steps.get(at), guard);
      } catch (Exception e) {
        if (Thread.currentThread().isInterrupted()) {
          throw e;
        }
        return migrate(
            run,
            server,
            options,
            MigrationStep.otherWay(steps, at, e).orElseThrow(() -> e),
            filling);
      }
    }
    return new DatabasePool(run, server, options, database);
  }

  private boolean hasApplication() {
    return IdBlocks.IN_USE
        && parents.entrySet().stream()
            .anyMatch(parent -> parent.getValue().isLeasedTo(parent.getKey()));
  }

  @Override
  protected Database create() throws SQLException {
    Database migratedItself = first.getAndSet(null);
    Database database = migratedItself == null ? new Database(server, options) : migratedItself;
    long floor = IDS_PER_COPY * copies.getAndIncrement();
    database.join(
        migrated,
        (now, wanted) ->
            hasApplication()
                ? IdBlocks.keptFrom(now, wanted, isHome(database) ? 0 : floor)
                : wanted);
    database.restore(migrated);
    return database;
  }

  /** An application's own database goes on from where it is. */
  private boolean isHome(Database database) {
    return parents.entrySet().stream()
        .anyMatch(parent -> parent.getValue() == database && database.isLeasedTo(parent.getKey()));
  }

  @Override
  protected void reset(Database database) throws SQLException {
    begun.remove(database);
    database.restore(migrated);
  }

  /** The database itself goes with the server, or with all that the run has made on it. */
  @Override
  protected void destroy(Database database) throws SQLException {
    database.close();
  }

  @Override
  public State snapshot(Database database, TestScope owner) throws SQLException {
    if (!begun.add(database)) {
      parents.put(owner, database);
    }
    return database.current();
  }

  @Override
  public void restore(Database database, State state) throws SQLException {
    database.restore(state);
  }

  @Override
  public Optional<String> changes(Database database, State since) throws SQLException {
    return database.changes(since);
  }

  @Override
  public State current(Database database) throws SQLException {
    return database.current();
  }

  @Override
  public List<String> describe(Database database, State since) throws SQLException {
    return Differences.describe(since, database.current());
  }

  @Override
  public Optional<String> command(Database database, TestScope t) throws Exception {
    ServerUrl at = database.lease(t).address();
    return Optional.of(
        "mariadb --skip-ssl -h "
            + at.host()
            + " -P "
            + at.port()
            + " -u "
            + at.user()
            + " -p"
            + at.password()
            + " "
            + at.database());
  }

  @Override
  public Action watch(Database database, TestScope t) throws Exception {
    return new OpenTransactions(server, database::sessionIds).watch(t);
  }

  @Override
  public void disconnect(Database database, TestScope t) throws Exception {
    parents.remove(t);
    database.end(t);
  }
}
