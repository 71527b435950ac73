package dev.ensuite.helpers.postgres;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CheckReturnValue;
import dev.ensuite.Action;
import dev.ensuite.BeforeEachSuite;
import dev.ensuite.BeforeSubtest;
import dev.ensuite.BeforeSuite;
import dev.ensuite.BeforeTest;
import dev.ensuite.Context;
import dev.ensuite.Key;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.postgres.internal.access.Lease;
import dev.ensuite.helpers.postgres.internal.copies.ApplicationsMigrations;
import dev.ensuite.helpers.postgres.internal.copies.Database;
import dev.ensuite.helpers.postgres.internal.server.Options;
import dev.ensuite.helpers.postgres.internal.setup.Migrator;
import dev.ensuite.helpers.postgres.internal.setup.Step;
import dev.ensuite.helpers.postgres.internal.state.Differences;
import dev.ensuite.helpers.postgres.internal.state.State;
import dev.ensuite.helpers.services.Changes;
import dev.ensuite.helpers.services.Snapshot;
import dev.ensuite.helpers.services.spi.Actions;
import dev.ensuite.helpers.services.spi.Addressable;
import dev.ensuite.helpers.services.spi.DeclaredContainer;
import dev.ensuite.helpers.services.spi.Isolator;
import dev.ensuite.helpers.services.spi.MigrationStep;
import dev.ensuite.helpers.services.spi.Placement;
import dev.ensuite.helpers.services.spi.ServiceAddress;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * A real PostgreSQL database in which tests commit and never see each other's changes.
 *
 * <p>Every test and subtest starts from its parent's committed state, and its changes are gone when
 * it ends, unless it is a step. A serial scope works in its parent's database; a parallel one gets
 * a copy when it first asks. Always pass the caller's own scope.
 *
 * <p>One server starts for the run, or {@code ensuite.postgres.url} names an existing one. The
 * options return a new helper and leave this one unchanged. Every method is safe on any thread.
 */
public final class Postgres
    implements Addressable.Sql, BeforeSuite, BeforeEachSuite, BeforeTest, BeforeSubtest {
  private static final Key<Migrator> MIGRATOR = Key.named("PostgreSQL servers");
  private static final Key<TestScope> TEST = Key.named("latest test");

  private final Options options;
  private final List<Step> steps;
  private final @Nullable Supplier<DeclaredContainer> container;
  private final Isolator<Database, State> isolation = new Isolator<>("the database");

  /** Creates a helper whose database starts empty. */
  public Postgres() {
    this(Options.DEFAULT, List.of(), null);
  }

  private Postgres(
      Options options, List<Step> steps, @Nullable Supplier<DeclaredContainer> container) {
    this.container = container;
    this.options = options;
    this.steps = steps;
  }

  private Postgres then(Step step) {
    return new Postgres(
        options, Stream.concat(steps.stream(), Stream.of(step)).toList(), container);
  }

  /**
   * Returns a helper whose server has this line in its {@code postgresql.conf}. Helpers with equal
   * settings share a server.
   *
   * @throws IllegalArgumentException for a setting that keeps the server private, such as its port
   */
  @CheckReturnValue
  public Postgres setting(String name, String value) {
    return new Postgres(options.withSetting(name, value), steps, container);
  }

  /**
   * Returns a helper whose database sorts text as this locale does, such as {@code en-US}. Without
   * one, text sorts by code point.
   */
  @CheckReturnValue
  public Postgres locale(String languageTag) {
    return new Postgres(options.withLocale(languageTag), steps, container);
  }

  /**
   * Returns a helper that works on a declared container, as in {@code on(Containers.of(postgres))}.
   * Each test gets a copy of the container's database, which itself is left as it is.
   */
  @CheckReturnValue
  public Postgres on(Supplier<DeclaredContainer> declared) {
    return new Postgres(options, steps, requireNonNull(declared, "declared"));
  }

  /**
   * Returns a helper that also runs the migrations in a folder, or one file such as a dump or a
   * Liquibase change log. Flyway and Liquibase run their own, if they are on the class path. The
   * location is looked for on the class path and then on disk, unless it starts with {@code
   * classpath:} or {@code filesystem:}. Commas separate folders that share one order of versions.
   * Files with the same content are run once for the whole run.
   */
  @CheckReturnValue
  public Postgres migrate(String location) {
    requireNonNull(location, "location");
    return then(new Step(location, null));
  }

  /** Returns a helper that also runs the code. Helpers with the same instance share the result. */
  @CheckReturnValue
  public Postgres migrate(Migration code) {
    requireNonNull(code, "code");
    return then(new Step(null, MigrationStep.ofCode(new Instance(code), "code", code::migrate)));
  }

  /** Like {@link #migrate(Migration)}, and helpers with an equal key share the result. */
  @CheckReturnValue
  public Postgres migrate(String key, Migration code) {
    MigrationStep step =
        MigrationStep.ofCode(
            List.of("key", key), "'" + key + "'", requireNonNull(code, "code")::migrate);
    return then(new Step(null, step));
  }

  /**
   * Returns a source for {@code t}'s database, as a superuser. It and its connections end with
   * {@code t}.
   */
  public DataSource dataSource(TestScope t) {
    return lease(t).source;
  }

  /**
   * Like {@link #dataSource(TestScope)}, acting as a role that a migration has made, so that its
   * grants and row-level security apply. The role needs no password or right to log in, and {@code
   * RESET ROLE} gives no more rights than it has.
   *
   * @throws IllegalArgumentException if there is no such role
   */
  public DataSource dataSource(TestScope t, String role) {
    requireNonNull(role, "role");
    Lease lease = lease(t);
    return Actions.unchecked("Cannot make a login for " + t, () -> lease.sourceAs(role));
  }

  /**
   * Returns a URL for {@code t}'s database, with a superuser's name and password. The URL, and the
   * connections made with it, end with {@code t}.
   *
   * <p>The driver prefers these credentials to any given beside the URL, and a superuser passes
   * every grant and policy. For an application's own role, use {@link #address}.
   */
  @Override
  public String jdbcUrl(TestScope t) {
    Address address = address(t, true);
    String[] parts = address.jdbcUrl().split("\\?", 2);
    return parts[0]
        + "?user="
        + address.user()
        + "&password="
        + address.password()
        + (parts.length == 2 ? "&" + parts[1] : "");
  }

  /**
   * Returns the address of {@code t}'s database. Connections made through it end with {@code t},
   * whichever role they log in as.
   */
  public Address address(TestScope t) {
    return address(t, false);
  }

  private Address address(TestScope t, boolean forOthers) {
    Lease lease = lease(t);
    Lease.Entrance at =
        Actions.unchecked("Cannot make a login for " + t, () -> lease.address(forOthers));
    return new Address(at.host(), at.port(), at.database(), at.user(), at.password(), at.url());
  }

  @Override
  public String kind() {
    return "postgresql";
  }

  @Override
  public ServiceAddress serviceAddress(TestScope t) {
    Address at = address(t);
    return ServiceAddress.of("postgresql://" + at).login(at.user(), at.password());
  }

  @Override
  public Optional<Action> copyIfMigrated(TestScope application, Object migrations)
      throws SQLException {
    return ApplicationsMigrations.copyIfMigrated(
        application, isolation.copy(application), migrations);
  }

  @Override
  public Connection connect(TestScope t) throws SQLException {
    return dataSource(t).getConnection();
  }

  private Lease lease(TestScope t) {
    return isolation.copy(t).sessions.lease(t, mayHaveChildren(t));
  }

  /** In doubt it may. A suite that starts a helper with {@code use} gets its test hook too. */
  private static boolean mayHaveChildren(TestScope t) {
    TestScope parent = t.parent().orElse(null);
    return t instanceof TestGroup
        || parent == null
        || parent.parent().isEmpty()
        || !(parent instanceof TestGroup || t.context().find(TEST).orElse(null) == t);
  }

  /**
   * Returns the rows that have been inserted, updated and deleted in {@code t}'s database since
   * {@code t} began, as far as that is committed.
   */
  public Changes changes(TestScope t) {
    Database database = isolation.copy(t);
    State start = isolation.startOf(t);
    return Actions.unchecked(
        "Cannot read the database of " + t, () -> Differences.between(start, database.current()));
  }

  /** Saves the committed state of {@code t}'s database. */
  public Snapshot snapshot(TestScope t) {
    return isolation.snapshot(t);
  }

  /** Puts {@code t}'s database in a state from {@link #snapshot}. */
  public void restore(TestScope t, Snapshot snapshot) {
    Database database = isolation.copy(t);
    if (!(snapshot instanceof State state) || state.schema().server != database.server) {
      throw new IllegalArgumentException(
          "The snapshot was not taken by a Postgres helper of this run on the same server.");
    }
    Actions.unchecked("Cannot restore the database of " + t, () -> database.restore(state));
  }

  /** Puts {@code t}'s database in the state that the migrations left. */
  public void reset(TestScope t) {
    restore(t, isolation.copy(t).migrated());
  }

  @Override
  public Context beforeSuite(Context ctx, TestScope t) {

    Placement placement =
        container == null
            ? Placement.of(ctx, this).orElse(null)
            : new Placement(container.get(), "");
    Migrator migrator = t.lasting().servers().shared(MIGRATOR, run -> new Migrator());
    return isolation.open(
        ctx,
        t,
        placement == null
            ? migrator.migrated(t, options, steps)
            : migrator.placed(t, placement, options, steps));
  }

  @Override
  public Context beforeEachSuite(Context ctx, TestScope t) {
    return isolation.enter(ctx, t);
  }

  @Override
  public Context beforeTest(Context ctx, TestScope t) {
    return isolation.enter(ctx, t).with(TEST, t);
  }

  @Override
  public Context beforeSubtest(Context ctx, TestScope t) {
    return isolation.enter(ctx, t);
  }

  private record Instance(Migration code) {
    @Override
    public boolean equals(Object other) {
      return other instanceof Instance that && that.code == code;
    }

    @Override
    public int hashCode() {
      return System.identityHashCode(code);
    }
  }
}
