package dev.ensuite.helpers.mariadb.internal.copies;

import dev.ensuite.Action;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.mariadb.internal.server.Options;
import dev.ensuite.helpers.mariadb.internal.server.ServerUrl;
import dev.ensuite.helpers.mariadb.internal.session.Vocabulary;
import dev.ensuite.helpers.mariadb.internal.sql.Guard;
import dev.ensuite.helpers.mariadb.internal.sql.MySqlFeatures;
import dev.ensuite.helpers.mariadb.internal.state.Differences;
import dev.ensuite.helpers.mariadb.internal.state.IdBlocks;
import dev.ensuite.helpers.mariadb.internal.state.State;
import dev.ensuite.helpers.services.spi.Actions;
import dev.ensuite.helpers.services.spi.CopyPool;
import dev.ensuite.helpers.services.spi.MigrationStep;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The copies that start from one list of migrations. */
final class DatabasePool extends CopyPool<Database, State> {
  // How many ids each copy has to itself, while one application works on several.
  private static final long IDS_PER_COPY = 5_000_000;

  /** What a database gets before its migrations. */
  @FunctionalInterface
  interface Filling {
    void fill(Database database) throws SQLException;
  }

  private final Servers servers;
  private final boolean isOutlasted;
  private final Options options;
  private final Vocabulary vocabulary;
  private final State migrated;
  private final AtomicReference<@Nullable Database> first;
  private final AtomicInteger copies = new AtomicInteger();

  /** The scopes that have had children, with the database that each works on. */
  private final Map<TestScope, Database> parents = new ConcurrentHashMap<>();

  private DatabasePool(
      TestScope run, Servers servers, Options options, Vocabulary vocabulary, Database first)
      throws Exception {
    super(run);
    this.servers = servers;
    this.isOutlasted = servers.outlast(run);
    this.options = options;
    this.vocabulary = vocabulary;
    this.migrated = first.current();
    this.first = new AtomicReference<>(first);
    migrated.definitions().forEach(vocabulary::hear);
    warmUp();
  }

  /**
   * Runs the steps on a new database. It starts again if they turn out to have a name for it, or if
   * a failure leaves another way.
   */
  static DatabasePool migrate(
      TestScope run, Servers servers, Options options, List<MigrationStep> steps, Filling filling)
      throws Exception {
    Vocabulary vocabulary = new Vocabulary();
    Database database = servers.create(options, vocabulary);
    Guard guard = database.newGuard(options);
    int at = 0;
    try {
      filling.fill(database);
      for (; at < steps.size(); at++) {
        database.migrate(steps.get(at), guard);
        guard.requireRightName();
      }
    } catch (Exception | Error e) {
      servers.giveBack(database);
      if (!(e instanceof Exception failure)
          || steps.isEmpty()
          || Thread.currentThread().isInterrupted()) {
        throw e;
      }
      Optional<String> name = guard.otherName();
      return name.isPresent()
          ? migrate(run, servers, options.withDatabase(name.get()), steps, filling)
          : migrate(
              run,
              servers,
              options,
              MigrationStep.otherWay(steps, at, failure)
                  .orElseThrow(
                      () ->
                          database.isOnMariaDb()
                              ? MySqlFeatures.explain(failure, guard.lastStatement())
                              : failure),
              filling);
    }
    DatabasePool pool = new DatabasePool(run, servers, options, vocabulary, database);
    servers.add(pool, run);
    return pool;
  }

  /** Gives up a copy if none is in use, and it is quick to make again. */
  Optional<Database> spare() {
    return migrated.isSmall() ? giveUpIdle() : Optional.empty();
  }

  private boolean hasApplication() {
    return IdBlocks.IN_USE
        && parents.entrySet().stream()
            .anyMatch(parent -> parent.getValue().sessions.isLeasedTo(parent.getKey()));
  }

  @Override
  protected Database create() throws Exception {
    Database migratedItself = first.getAndSet(null);
    Database database =
        migratedItself == null ? servers.create(options, vocabulary) : migratedItself;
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
        .anyMatch(
            parent ->
                parent.getValue() == database && database.sessions.isLeasedTo(parent.getKey()));
  }

  @Override
  protected void reset(Database database) throws SQLException {
    database.restore(migrated);
  }

  @Override
  protected void destroy(Database database) throws Exception {
    if (isOutlasted) {
      servers.giveBack(database);
    } else {
      servers.discard(database);
    }
  }

  @Override
  public void beforeChild(Database database, TestScope parent, boolean acted) {
    parents.put(parent, database);
  }

  @Override
  public State snapshot(Database database, TestScope owner) throws SQLException {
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
        (database.isOnMariaDb() ? "mariadb --skip-ssl" : "mysql --get-server-public-key")
            + " -h "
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
    Action transactions = new Transactions(database.server, database.sessions).watch(t);
    Action sessions = database.sessions.watches.begin(t);
    return () -> Actions.all(List.of(transactions, sessions));
  }

  @Override
  public BooleanSupplier watchWriters(Database database) {
    return database.sessions.watches.callers.watchWriters();
  }

  @Override
  public void disconnect(Database database, TestScope t) throws Exception {
    parents.remove(t);
    database.sessions.end(t);
  }
}
