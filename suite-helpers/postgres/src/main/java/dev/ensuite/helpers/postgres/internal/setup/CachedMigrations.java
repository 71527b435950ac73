package dev.ensuite.helpers.postgres.internal.setup;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.postgres.internal.copies.DatabaseCopies;
import dev.ensuite.helpers.postgres.internal.install.Cluster;
import dev.ensuite.helpers.postgres.internal.install.EmbeddedServer;
import dev.ensuite.helpers.postgres.internal.install.ServerUrl;
import dev.ensuite.helpers.postgres.internal.server.Options;
import dev.ensuite.helpers.postgres.internal.sql.PostgresDialect;
import dev.ensuite.helpers.services.spi.Actions;
import dev.ensuite.helpers.services.spi.Messages;
import dev.ensuite.helpers.services.spi.MigrationStep;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Properties;

/**
 * Migrations whose first steps are taken from the cache. The first run goes by way of the cache
 * too, so that all runs have the same kind of server.
 *
 * @param fingerprints of the steps that are cached
 */
public record CachedMigrations(Options options, List<Step> steps, List<String> fingerprints) {
  public static final String SETTING = "ensuite.postgres.cache";

  // Starts the facts that hold the configuration which the steps have asked for.
  private static final String ASKED = "config.";

  /** Returns nothing if the cache is off, or cannot hold the first step. */
  public static Optional<CachedMigrations> of(TestScope t, Options options, List<Step> steps) {
    String value = t.config(SETTING).filter(text -> !text.isBlank()).orElse("false").strip();
    if (!value.equalsIgnoreCase("true") && !value.equalsIgnoreCase("false")) {
      throw new IllegalArgumentException(
          "The setting " + SETTING + " is '" + value + "'. It accepts true or false.");
    }
    List<String> fingerprints = new ArrayList<>();
    boolean on = Boolean.parseBoolean(value) && t.config(ServerUrl.SETTING).orElse("").isBlank();
    for (int i = 0; on && i < steps.size() && fingerprints.size() == i; i++) {
      String location = steps.get(i).location();
      if (location != null) {
        Actions.unchecked(
                "Cannot read the migrations in '" + location + "'",
                () -> MigrationStep.fingerprint(new PostgresDialect(), location))
            .ifPresent(fingerprints::add);
      }
    }
    return fingerprints.isEmpty()
        ? Optional.empty()
        : Optional.of(new CachedMigrations(options, steps, fingerprints));
  }

  List<Step> rest() {
    return steps.subList(fingerprints.size(), steps.size());
  }

  /**
   * Returns the state after the cached steps, on a server of its own; or nothing if the entry is
   * unusable.
   */
  Optional<DatabaseCopies> start(TestScope run) throws Exception {
    Cluster fresh = EmbeddedServer.freshCluster(run);
    String key = MigratedCluster.key(fresh, options, fingerprints);
    MigratedCluster found = MigratedCluster.find(fresh.installation(), key).orElse(null);
    if (found != null && !hasSameConfig(run, found.facts())) {
      found.discard();
      found = null;
    }
    MigratedCluster kept = found == null ? build(run, fresh, key) : found;
    try {
      // Another run, with other configuration, may have been quicker.
      return hasSameConfig(run, kept.facts())
          ? Optional.of(
              Actions.reported(
                  run, "server", "PostgreSQL", () -> kept.start(run, options.settings())))
          : Optional.empty();
    } catch (IOException | SQLException | IllegalStateException e) {
      Messages.warn("the cached database cannot be used, so the migrations run again: " + e);
      kept.discard();
      return Optional.empty();
    } finally {
      if (found == null) {
        kept.trimCache();
      }
    }
  }

  private MigratedCluster build(TestScope run, Cluster fresh, String key) throws Exception {
    Properties facts = new Properties();
    List<MigrationStep> planned =
        Step.plan(
            steps.subList(0, fingerprints.size()),
            name -> {
              facts.setProperty(ASKED + name, run.config(name).toString());
              return run.config(name);
            });
    DatabaseCopies state =
        new Attempt(run, options, planned, null).on(Attempt.newServer(run, options), false);
    return MigratedCluster.keep(fresh.installation(), key, state, facts);
  }

  private static boolean hasSameConfig(TestScope run, Properties facts) {
    for (String name : facts.stringPropertyNames()) {
      if (name.startsWith(ASKED)
          && !run.config(name.substring(ASKED.length()))
              .toString()
              .equals(facts.getProperty(name))) {
        return false;
      }
    }
    return true;
  }
}
