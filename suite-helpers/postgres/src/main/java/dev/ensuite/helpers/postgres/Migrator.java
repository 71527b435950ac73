package dev.ensuite.helpers.postgres;

import dev.ensuite.Key;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.postgres.internal.migration.Guard;
import dev.ensuite.helpers.postgres.internal.migration.MigrationStep;
import dev.ensuite.helpers.postgres.internal.migration.Roles;
import dev.ensuite.helpers.services.internal.Steps;
import dev.ensuite.helpers.services.internal.Warnings;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The run's servers, and the database that each distinct helper starts from. */
final class Migrator {
  private final Map<Map<String, String>, Key<Server>> servers = new ConcurrentHashMap<>();
  private final Map<List<Object>, Key<State>> results = new ConcurrentHashMap<>();

  /** Migrates a database once for equal options and steps. A failure is remembered. */
  State migrated(TestScope t, Options options, List<MigrationStep> steps) {
    String label =
        steps.isEmpty()
            ? "empty database"
            : "database migrated by "
                + steps.stream().map(MigrationStep::label).collect(Collectors.joining(", "));
    Key<State> key =
        results.computeIfAbsent(
            List.of(options, steps.stream().map(MigrationStep::identity).toList()),
            identity -> Key.named(label));
    List<String> fingerprints = MigratedCluster.isOn(t) ? fingerprints(steps) : List.of();
    if (!fingerprints.isEmpty() && t.config(Server.URL_SETTING).orElse("").isBlank()) {
      return t.shared(key, run -> fromCache(run, options, steps, fingerprints));
    }
    Server server = server(t, options);
    return t.shared(key, run -> new Attempt(run, options, steps, null).on(server, true));
  }

  private Server server(TestScope t, Options options) {
    return t.shared(
        servers.computeIfAbsent(options.settings(), settings -> Key.named("PostgreSQL server")),
        run -> Server.start(run, options.settings()));
  }

  /** Returns those of the steps before the first that has none. */
  private static List<String> fingerprints(List<MigrationStep> steps) {
    List<String> all = new ArrayList<>();
    for (MigrationStep step : steps) {
      String fingerprint =
          Steps.unchecked(
              "Cannot read " + step.label(),
              () -> Objects.requireNonNullElse(step.fingerprint().call(), ""));
      if (fingerprint.isEmpty()) {
        break;
      }
      all.add(fingerprint);
    }
    return all;
  }

  /** The first run goes by way of the cache too, so that all runs have the same kind of server. */
  private State fromCache(
      TestScope run, Options options, List<MigrationStep> steps, List<String> fingerprints)
      throws Exception {
    Cluster fresh = EmbeddedServer.freshCluster(run);
    String key = MigratedCluster.key(fresh, options, fingerprints);
    List<MigrationStep> rest = steps.subList(fingerprints.size(), steps.size());
    MigratedCluster found = MigratedCluster.find(fresh.installation(), key).orElse(null);
    MigratedCluster kept =
        found != null
            ? found
            : MigratedCluster.keep(
                fresh.installation(),
                key,
                new Attempt(run, options, steps.subList(0, fingerprints.size()), null)
                    .on(Server.start(run, options.settings()), false));
    Server server;
    try {
      server = Server.start(run, options.settings(), kept);
      if (found == null) {
        kept.trimCache();
      }
      if (rest.isEmpty()) {
        return server.pool.admit(kept);
      }
    } catch (IOException | SQLException | IllegalStateException e) {
      Warnings.print(
          "the cached database cannot be used, so the migrations run again: " + e.getMessage());
      kept.discard();
      return new Attempt(run, options, steps, null).on(server(run, options), true);
    }
    try {
      return new Attempt(run, options, rest, kept.fact("template")).on(server, false);
    } catch (RuntimeException e) {
      if (!isFlyways(e)) {
        throw e;
      }
      // The cached steps may have to run another way.
      return new Attempt(run, options, steps, null).on(server(run, options), true);
    }
  }

  /**
   * Runs the steps on a new database or a template's copy, and again if a failure leaves another
   * way.
   */
  private record Attempt(
      TestScope run, Options options, List<MigrationStep> steps, @Nullable String template) {
    State on(Server server, boolean shared) throws Exception {
      Database database =
          template == null ? server.pool.createEmpty(options) : server.pool.copy(template);
      Roles.Claims claims = server.roles.newClaims();
      int at = 0;
      try {
        for (; at < steps.size(); at++) {
          apply(steps.get(at), database, claims);
        }
        return server.pool.admit(database, steps.isEmpty() && options.equals(Options.DEFAULT));
      } catch (Exception | Error e) {
        Steps.after(e, () -> server.pool.drop(database));
        Steps.after(e, claims::withdraw);
        if (e instanceof Exception failure
            && at < steps.size()
            && !Thread.currentThread().isInterrupted()) {
          return after(failure, at, server, shared);
        }
        throw e;
      }
    }

    private static void apply(MigrationStep step, Database database, Roles.Claims claims)
        throws Exception {
      Sessions sessions = database.sessions;
      Guard guard = new Guard(claims, database.name, sessions.server.version, step.readsFiles());
      Lease lease = sessions.lease(guard, false);
      Steps.all(
          List.of(
              () -> step.code().run(lease.source, lease::connect),
              () -> sessions.end(guard),
              sessions::closeKept,
              claims::mark));
    }

    private State after(Exception failure, int failed, Server server, boolean shared)
        throws Exception {
      if (shared && server.isEmbedded() && server.roles.mayHaveCaused(failure)) {
        // Roles belong to a whole server, so these migrations get one to themselves.
        return on(Server.start(run, options.settings()), false);
      }
      // Code that calls Flyway may stumble over the history that Flyway has kept of an earlier
      // step.
      int at = failed;
      while (at > 0 && steps.get(at).otherwise() == null && isFlyways(failure)) {
        at--;
      }
      MigrationStep otherwise = steps.get(at).otherwise();
      if (otherwise == null) {
        throw Extensions.explain(failure)
            .map(text -> (Exception) new SQLException(text, failure))
            .orElse(failure);
      }
      List<MigrationStep> others = new ArrayList<>(steps);
      others.set(at, otherwise);
      State state = new Attempt(run, options, others, template).on(server, shared);
      Warnings.print(otherwise.label() + ", after this failure: " + failure.getMessage());
      return state;
    }
  }

  private static boolean isFlyways(Exception failure) {
    return failure.getClass().getName().startsWith("org.flywaydb.");
  }
}
