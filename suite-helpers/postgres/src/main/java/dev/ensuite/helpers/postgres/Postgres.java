package dev.ensuite.helpers.postgres;

import static java.util.Objects.requireNonNull;

import dev.ensuite.BeforeSubtest;
import dev.ensuite.BeforeSuite;
import dev.ensuite.BeforeTest;
import dev.ensuite.Context;
import dev.ensuite.Key;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.services.Snapshot;
import dev.ensuite.helpers.services.internal.Isolation;
import dev.ensuite.helpers.services.internal.Steps;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.sql.DataSource;

/**
 * A real PostgreSQL database in which tests commit and never see each other's changes.
 *
 * <p>Every test and subtest starts from its parent's committed state, and its changes are gone when
 * it ends, unless it is a step. A serial scope works in its parent's database; a parallel one gets
 * a copy when it first asks. Always pass the caller's own scope.
 *
 * <p>One server starts for the run, or {@code ensuite.postgres.url} names an existing one. The
 * {@code migrate} methods leave this helper unchanged, and every method is safe on any thread.
 */
public final class Postgres implements BeforeSuite, BeforeTest, BeforeSubtest {
  private static final Key<Server> SERVER = Key.named("PostgreSQL server");

  private final List<Supplier<MigrationStep>> steps;
  private final Isolation<Database, State> isolation = new Isolation<>("the database");

  /** Creates a helper whose database starts empty. */
  public Postgres() {
    this(List.of());
  }

  private Postgres(List<Supplier<MigrationStep>> steps) {
    this.steps = steps;
  }

  private Postgres then(Supplier<MigrationStep> step) {
    return new Postgres(Stream.concat(steps.stream(), Stream.of(step)).toList());
  }

  /**
   * Returns a helper that also runs the SQL files in a folder, in version order. The folder is
   * looked for on the class path and then on disk, unless it starts with {@code classpath:} or
   * {@code filesystem:}. Files with the same content are run once for the whole run.
   */
  public Postgres migrate(String location) {
    requireNonNull(location, "location");
    return then(() -> MigrationStep.ofFiles(location));
  }

  /** Returns a helper that also runs the code. Helpers with the same instance share the result. */
  public Postgres migrate(Migration code) {
    requireNonNull(code, "code");
    return then(() -> MigrationStep.ofCode(code));
  }

  /** Like {@link #migrate(Migration)}, and helpers with an equal key share the result. */
  public Postgres migrate(String key, Migration code) {
    MigrationStep step =
        new MigrationStep(List.of("key", key), "'" + key + "'", requireNonNull(code, "code"));
    return then(() -> step);
  }

  /** Returns a source for {@code t}'s database. It and its connections end with {@code t}. */
  public DataSource dataSource(TestScope t) {
    return isolation.copy(t).sessions.lease(t);
  }

  /**
   * Returns a URL for {@code t}'s database, with a user and password. They, and the connections
   * made with them, end with {@code t}.
   */
  public String jdbcUrl(TestScope t) {
    Database database = isolation.copy(t);
    return Steps.unchecked("Cannot make a login for " + t, () -> database.sessions.lease(t).url());
  }

  /** Saves the committed state of {@code t}'s database. */
  public Snapshot snapshot(TestScope t) {
    Database database = isolation.copy(t);
    return Steps.unchecked("Cannot save the database of " + t, () -> database.snapshot(t));
  }

  /** Puts {@code t}'s database in a state from {@link #snapshot}. */
  public void restore(TestScope t, Snapshot snapshot) {
    Database database = isolation.copy(t);
    if (!(snapshot instanceof State state) || state.schema().server != database.server) {
      throw new IllegalArgumentException(
          "The snapshot was not taken by a Postgres helper of this run.");
    }
    Steps.unchecked("Cannot restore the database of " + t, () -> database.restore(state));
  }

  /** Puts {@code t}'s database in the state that the migrations left. */
  public void reset(TestScope t) {
    restore(t, isolation.copy(t).migrated());
  }

  @Override
  public Context beforeSuite(Context ctx, TestScope t) {
    List<MigrationStep> resolved = steps.stream().map(Supplier::get).toList();
    Server server = t.shared(SERVER, Server::start);
    return isolation.open(ctx, t, new DatabaseCopies(server, server.migrated(t, resolved)));
  }

  @Override
  public Context beforeTest(Context ctx, TestScope t) {
    return isolation.enter(ctx, t);
  }

  @Override
  public Context beforeSubtest(Context ctx, TestScope t) {
    return isolation.enter(ctx, t);
  }
}
