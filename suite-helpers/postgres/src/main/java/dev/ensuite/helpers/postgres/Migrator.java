package dev.ensuite.helpers.postgres;

import dev.ensuite.Key;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.services.spi.MigrationStep;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

/** The run's servers, and the database that each distinct helper starts from. */
final class Migrator {
  private final Map<Map<String, String>, Key<Server>> servers = new ConcurrentHashMap<>();
  private final Map<List<Object>, Key<State>> results = new ConcurrentHashMap<>();

  /** Migrates a database once for equal options and steps. A failure is remembered. */
  State migrated(TestScope t, Options options, List<Step> steps) {
    CachedMigrations cached = CachedMigrations.of(t, options, steps).orElse(null);
    List<MigrationStep> planned = Step.plan(cached == null ? steps : cached.rest(), t::config);
    String label =
        planned.isEmpty()
            ? (cached == null ? "empty database" : "cached database")
            : "database migrated by "
                + planned.stream().map(MigrationStep::label).collect(Collectors.joining(", "));
    Key<State> key =
        results.computeIfAbsent(
            List.of(
                options,
                cached == null ? List.of() : cached.fingerprints(),
                planned.stream().map(MigrationStep::identity).toList()),
            identity -> Key.named(label));
    if (cached != null) {
      return t.shared(key, run -> fromCache(run, cached, planned));
    }
    Server server = server(t, options);
    return t.shared(key, run -> new Attempt(run, options, planned, null).on(server, true));
  }

  private Server server(TestScope t, Options options) {
    return t.shared(
        servers.computeIfAbsent(options.settings(), settings -> Key.named("PostgreSQL server")),
        run -> Server.start(run, options.settings()));
  }

  private State fromCache(TestScope run, CachedMigrations cached, List<MigrationStep> rest)
      throws Exception {
    Options options = cached.options();
    State state = cached.start(run).orElse(null);
    try {
      if (state != null) {
        return rest.isEmpty()
            ? state
            : new Attempt(run, options, rest, state.schema().templateForCopy())
                .on(state.schema().server, false);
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
