package dev.ensuite.helpers.postgres.internal.setup;

import dev.ensuite.HelperScope;
import dev.ensuite.Key;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.postgres.internal.container.PostgresProvider;
import dev.ensuite.helpers.postgres.internal.copies.Database;
import dev.ensuite.helpers.postgres.internal.copies.DatabaseCopies;
import dev.ensuite.helpers.postgres.internal.copies.DatabasePool;
import dev.ensuite.helpers.postgres.internal.server.ExistingServer;
import dev.ensuite.helpers.postgres.internal.server.Options;
import dev.ensuite.helpers.postgres.internal.server.Server;
import dev.ensuite.helpers.postgres.internal.state.State;
import dev.ensuite.helpers.services.spi.Copies;
import dev.ensuite.helpers.services.spi.DeclaredContainer;
import dev.ensuite.helpers.services.spi.MigrationStep;
import dev.ensuite.helpers.services.spi.Placement;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The run's servers, and the database that each distinct helper starts from. */
public final class Migrator {
  private final Map<Map<String, String>, Key<DatabasePool>> servers = new ConcurrentHashMap<>();
  private final Map<String, Key<DatabasePool>> containers = new ConcurrentHashMap<>();

  /** Migrates a database once for equal options and steps. A failure is remembered. */
  public DatabaseCopies migrated(TestScope t, Options options, List<Step> steps) {
    CachedMigrations cached = CachedMigrations.of(t, options, steps).orElse(null);
    List<MigrationStep> planned = Step.plan(cached == null ? steps : cached.rest(), t::config);
    // Code may be a test's own, which changes from run to run.
    TestScope owner =
        planned.stream().allMatch(MigrationStep::readsFiles) ? t.lasting().applications() : t;
    if (cached != null) {
      return MigrationStep.once(
          owner,
          List.of(options, cached.fingerprints()),
          planned,
          run -> fromCache(run, cached, planned));
    }
    DatabasePool server = server(t, options);
    return MigrationStep.once(
        owner, options, planned, run -> new Attempt(run, options, planned, null).on(server, true));
  }

  /**
   * Migrates a copy of a container's database. An application's is copied anew, as a class may have
   * added to it.
   */
  public Copies<Database, State> placed(
      TestScope t, Placement placement, Options options, List<Step> steps) {
    DeclaredContainer container = placement.container();
    DatabasePool pool =
        t.shared(
            containers.computeIfAbsent(container.id(), id -> Key.named(container.toString())),
            run -> {
              TestScope tolerant = placement.whileItRuns(PostgresProvider.PORT, run);
              return new DatabasePool(
                  tolerant,
                  Server.existing(
                      tolerant, PostgresProvider.login(container), container.toString()));
            });
    String database =
        placement.database().isEmpty()
            ? PostgresProvider.databaseOf(container)
            : placement.database();
    List<MigrationStep> planned = Step.plan(steps, t::config);
    if (options.locale() != null) {
      throw new IllegalStateException(
          "The helper has a locale, and the database of "
              + container
              + " has its own. Declare it there.");
    }
    return placement.whileItRuns(
        PostgresProvider.PORT,
        MigrationStep.<Copies<Database, State>>once(
            t,
            List.of(
                container.id(), database, options, t instanceof HelperScope ? new Object() : ""),
            planned,
            run -> {
              String template = pool.server.newName();
              pool.server.databases.copyDeclared(database, template);
              pool.server.databases.configure(
                  template, new ExistingServer(pool.server).forDatabase(options.settings()));
              return new Attempt(run, options, planned, template).on(pool, false);
            }));
  }

  private DatabasePool server(TestScope t, Options options) {
    return t.lasting()
        .servers()
        .shared(
            servers.computeIfAbsent(options.settings(), settings -> Key.named("PostgreSQL server")),
            run -> Attempt.newServer(run, options));
  }

  private DatabaseCopies fromCache(TestScope run, CachedMigrations cached, List<MigrationStep> rest)
      throws Exception {
    Options options = cached.options();
    DatabaseCopies state = cached.start(run).orElse(null);
    try {
      if (state != null) {
        return rest.isEmpty()
            ? state
            : new Attempt(run, options, rest, state.migrated().schema().templateForCopy())
                .on(state.pool(), false);
      }
    } catch (RuntimeException e) {
      // After one of Flyway's, the cached steps may have to run another way.
      if (!Attempt.isFlyways(e)) {
        throw e;
      }
    }
    return new Attempt(run, options, Step.plan(cached.steps(), run::config), null)
        .on(server(run, options), true);
  }
}
