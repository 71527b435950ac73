package dev.ensuite.helpers.mariadb;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CheckReturnValue;
import dev.ensuite.Action;
import dev.ensuite.BeforeEachSuite;
import dev.ensuite.BeforeSubtest;
import dev.ensuite.BeforeSuite;
import dev.ensuite.BeforeTest;
import dev.ensuite.Context;
import dev.ensuite.HelperScope;
import dev.ensuite.Key;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.mariadb.internal.copies.Database;
import dev.ensuite.helpers.mariadb.internal.copies.Lease;
import dev.ensuite.helpers.mariadb.internal.copies.Pools;
import dev.ensuite.helpers.mariadb.internal.server.Options;
import dev.ensuite.helpers.mariadb.internal.server.ServerUrl;
import dev.ensuite.helpers.mariadb.internal.sql.MySqlDialect;
import dev.ensuite.helpers.mariadb.internal.state.Differences;
import dev.ensuite.helpers.mariadb.internal.state.State;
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
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * A real MariaDB database in which tests commit and never see each other's changes.
 *
 * <p>Every test and subtest starts from its parent's committed state, and its changes are gone when
 * it ends, unless it is a step. A serial scope works in its parent's database; a parallel one gets
 * a copy when it first asks. Always pass the caller's own scope.
 *
 * <p>Each copy is a server of its own, with all the databases that the migrations make, unless
 * {@code ensuite.mariadb.url} names a running MariaDB or MySQL. Connections and URLs are those of
 * MySQL's driver if it is on the class path, and otherwise of MariaDB's. The options return a new
 * helper and leave this one unchanged. Every method is safe on any thread.
 */
public final class MariaDb
    implements Addressable.Sql, BeforeSuite, BeforeEachSuite, BeforeTest, BeforeSubtest {
  private static final Key<Pools> POOLS = Key.named("MariaDB servers");

  // By its name, since the class cannot be loaded without Hibernate.
  private static final String STAND_IN_DIALECT =
      "dev.ensuite.helpers.dialect.internal.StandInDialect";

  private final Options options;
  private final @Nullable Supplier<DeclaredContainer> container;
  private final List<Function<TestScope, MigrationStep>> steps;
  private final Isolator<Database, State> isolator = new Isolator<>("the database");

  /** What each running application calls its database. */
  private final Map<TestScope, String> names = new ConcurrentHashMap<>();

  /** Creates a helper whose database starts empty. */
  public MariaDb() {
    this(Options.DEFAULT, List.of(), null);
  }

  private MariaDb(
      Options options,
      List<Function<TestScope, MigrationStep>> steps,
      @Nullable Supplier<DeclaredContainer> container) {
    this.container = container;
    this.options = options;
    this.steps = steps;
  }

  /**
   * Returns a helper that works on a declared container, as in {@code on(Containers.of(mysql))}.
   * Each test gets a copy of the container's database, which itself is left as it is.
   */
  @CheckReturnValue
  public MariaDb on(Supplier<DeclaredContainer> declared) {
    return new MariaDb(options, steps, requireNonNull(declared, "declared"));
  }

  private MariaDb then(Function<TestScope, MigrationStep> step) {
    return new MariaDb(options, Stream.concat(steps.stream(), Stream.of(step)).toList(), container);
  }

  /**
   * Returns a helper whose server has this line in its {@code my.cnf}, such as {@code sql_mode}.
   *
   * @throws IllegalArgumentException for a setting that isolation depends on, such as the port
   */
  @CheckReturnValue
  public MariaDb setting(String name, String value) {
    return new MariaDb(options.withSetting(name, value), steps, container);
  }

  /**
   * Returns a helper with MySQL's {@code sql_mode}, which refuses zero dates and a loose GROUP BY.
   */
  @CheckReturnValue
  public MariaDb mysqlSqlMode() {
    return setting(
        "sql_mode",
        "ONLY_FULL_GROUP_BY,STRICT_TRANS_TABLES,NO_ZERO_IN_DATE,NO_ZERO_DATE,ERROR_FOR_DIVISION_BY_ZERO,NO_ENGINE_SUBSTITUTION");
  }

  /**
   * Returns a helper whose connections start in a database of this name. Without one, it is the
   * first that the migrations name, or else {@code test}. On a running server each copy has a name
   * of its own, and this is what the migrations may call it.
   */
  @CheckReturnValue
  public MariaDb database(String name) {
    return new MariaDb(options.withDatabase(name), steps, container);
  }

  /**
   * Returns a helper whose database sorts text as a locale does, such as {@code sv-SE}, or by a
   * collation, such as {@code utf8mb4_bin}. Without one, it has the server's default.
   */
  @CheckReturnValue
  public MariaDb locale(String languageTagOrCollation) {
    return new MariaDb(options.withLocale(languageTagOrCollation), steps, container);
  }

  /**
   * Returns a helper that also runs the migrations in a folder, or one file such as the output of
   * {@code mysqldump} or a Liquibase change log. Flyway and Liquibase run their own, if they are on
   * the class path. The location is looked for on the class path and then on disk, unless it starts
   * with {@code classpath:} or {@code filesystem:}. Files with the same content are run once for
   * the whole run.
   */
  @CheckReturnValue
  public MariaDb migrate(String location) {
    requireNonNull(location, "location");
    return then(t -> MigrationStep.ofFiles(new MySqlDialect(), location, t::config));
  }

  /** Returns a helper that also runs the code. Helpers with an equal instance share the result. */
  @CheckReturnValue
  public MariaDb migrate(Migration code) {
    requireNonNull(code, "code");
    return then(t -> MigrationStep.ofCode(code, "code", code::migrate));
  }

  /** Like {@link #migrate(Migration)}, and helpers with an equal key share the result. */
  @CheckReturnValue
  public MariaDb migrate(String key, Migration code) {
    List<String> identity = List.of("key", key);
    requireNonNull(code, "code");
    return then(t -> MigrationStep.ofCode(identity, "'" + key + "'", code::migrate));
  }

  /**
   * Returns a source for {@code t}'s database, with every right in it. It and its connections end
   * with {@code t}.
   */
  public DataSource dataSource(TestScope t) {
    return isolator.copy(t).lease(t).source();
  }

  /**
   * Like {@link #dataSource(TestScope)}, with only the rights of a role or user that a migration
   * has made. No password is needed.
   *
   * @throws IllegalArgumentException if there is no such role or user
   */
  public DataSource dataSource(TestScope t, String role) {
    requireNonNull(role, "role");
    Lease lease = isolator.copy(t).lease(t);
    return Actions.unchecked("Cannot make a login for " + t, () -> lease.sourceAs(role));
  }

  /**
   * Returns a URL for {@code t}'s database, with a name and password in it. The URL, and the
   * connections made with it, end with {@code t}. For an application's own account, use {@link
   * #address}.
   */
  @Override
  public String jdbcUrl(TestScope t) {
    Address at = address(t);
    return at.jdbcUrl()
        + (at.jdbcUrl().contains("?") ? "&" : "?")
        + "user="
        + at.user()
        + "&password="
        + at.password();
  }

  /**
   * Returns the address of {@code t}'s database. Connections made through it end with {@code t},
   * whichever account they log in as.
   */
  public Address address(TestScope t) {
    Lease lease = isolator.copy(t).lease(t);
    ServerUrl at = Actions.unchecked("Cannot make a login for " + t, lease::address);
    return new Address(at.host(), at.port(), at.database(), at.user(), at.password(), at.jdbcUrl());
  }

  @Override
  public String kind() {
    return "mysql";
  }

  @Override
  public ServiceAddress serviceAddress(TestScope t) {
    Address at = address(t);
    return ServiceAddress.of("mysql://" + at)
        .login(at.user(), at.password())
        .property(
            "ensuite.mysql-dialect",
            isolator.copy(t).isOnMariaDb()
                ? STAND_IN_DIALECT
                : "org.hibernate.dialect.MySQLDialect");
  }

  @Override
  public Connection connect(TestScope t) throws SQLException {
    return dataSource(t).getConnection();
  }

  /**
   * Returns the rows that have been inserted, updated and deleted in {@code t}'s database since
   * {@code t} began, as far as that is committed.
   */
  public Changes changes(TestScope t) {
    Database database = isolator.copy(t);
    return Differences.between(
        isolator.startOf(t),
        Actions.unchecked("Cannot read the database of " + t, database::current));
  }

  /** Saves the committed state of {@code t}'s database. */
  public Snapshot snapshot(TestScope t) {
    return Actions.unchecked("Cannot save the database of " + t, isolator.copy(t)::current);
  }

  /** Puts {@code t}'s database in a state from {@link #snapshot}. */
  public void restore(TestScope t, Snapshot snapshot) {
    if (!(snapshot instanceof State state)) {
      throw new IllegalArgumentException("The snapshot was not taken by a MariaDb helper.");
    }
    Database database = isolator.copy(t);
    Actions.unchecked("Cannot restore the database of " + t, () -> database.restore(state));
  }

  /** Puts {@code t}'s database in the state that the migrations left. */
  public void reset(TestScope t) {
    restore(t, isolator.copy(t).migrated());
  }

  @Override
  public Context beforeSuite(Context ctx, TestScope t) {
    List<MigrationStep> planned = steps.stream().map(step -> step.apply(t)).toList();
    Placement placement =
        container == null
            ? Placement.of(ctx, this).orElse(null)
            : new Placement(container.get(), "");
    Pools pools = t.lasting().servers().shared(POOLS, run -> new Pools());
    if (placement != null) {
      return isolator.open(ctx, t, pools.placed(t, placement, options, planned));
    } else if (!(t instanceof HelperScope) || !options.database().isEmpty()) {
      return isolator.open(ctx, t, pools.of(t, options, planned));
    }
    t.cleanup(() -> names.remove(t));
    return isolator.open(
        ctx,
        t,
        Pools.later(
            () ->
                pools.of(
                    t,
                    Optional.ofNullable(names.get(t)).map(options::withDatabase).orElse(options),
                    planned)));
  }

  @Override
  public Optional<Action> copyIfMigrated(TestScope application, Object migrations)
      throws SQLException {
    return Pools.copyIfMigrated(application, isolator.copy(application), migrations);
  }

  @Override
  public void standsFor(TestScope application, String database) {
    if (Options.isPlainName(database)) {
      names.putIfAbsent(application, database);
    }
  }

  @Override
  public Context beforeEachSuite(Context ctx, TestScope t) {
    return isolator.enter(ctx, t);
  }

  @Override
  public Context beforeTest(Context ctx, TestScope t) {
    return isolator.enter(ctx, t);
  }

  @Override
  public Context beforeSubtest(Context ctx, TestScope t) {
    return isolator.enter(ctx, t);
  }
}
