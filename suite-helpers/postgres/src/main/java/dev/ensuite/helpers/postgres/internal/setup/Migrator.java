package dev.ensuite.helpers.postgres.internal.setup;

import dev.ensuite.Key;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.postgres.internal.copies.DatabaseCopies;
import dev.ensuite.helpers.postgres.internal.copies.DatabasePool;
import dev.ensuite.helpers.postgres.internal.server.Options;
import dev.ensuite.helpers.services.spi.MigrationStep;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

/** The run's servers, and the database that each distinct helper starts from. */
public final class Migrator {
  private final Map<Map<String, String>, Key<DatabasePool>> servers = new ConcurrentHashMap<>();
  private final Map<List<Object>, Key<DatabaseCopies>> results = new ConcurrentHashMap<>();

  /** Migrates a database once for equal options and steps. A failure is remembered. */
  public DatabaseCopies migrated(TestScope t, Options options, List<Step> steps) {
    CachedMigrations cached = CachedMigrations.of(t, options, steps).orElse(null);
    List<MigrationStep> planned = Step.plan(cached == null ? steps : cached.rest(), t::config);
    String label =
        planned.isEmpty()
            ? (cached == null ? "empty database" : "cached database")
            : "database migrated by "
                + planned.stream().map(MigrationStep::label).collect(Collectors.joining(", "));
    Key<DatabaseCopies> key =
        results.computeIfAbsent(
            List.of(
                options,
                cached == null ? List.of() : cached.fingerprints(),
                planned.stream().map(MigrationStep::identity).toList()),
            identity -> Key.named(label));
    if (cached != null) {
      return t.shared(key, run -> fromCache(run, cached, planned));
    }
    DatabasePool server = server(t, options);
    return t.shared(key, run -> new Attempt(run, options, planned, null).on(server, true));
  }

  private DatabasePool server(TestScope t, Options options) {
    return t.shared(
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
