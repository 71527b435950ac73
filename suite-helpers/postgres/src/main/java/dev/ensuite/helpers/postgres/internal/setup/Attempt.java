package dev.ensuite.helpers.postgres.internal.setup;

import dev.ensuite.Action;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.postgres.internal.access.Lease;
import dev.ensuite.helpers.postgres.internal.access.Sessions;
import dev.ensuite.helpers.postgres.internal.copies.Database;
import dev.ensuite.helpers.postgres.internal.copies.DatabaseCopies;
import dev.ensuite.helpers.postgres.internal.copies.DatabasePool;
import dev.ensuite.helpers.postgres.internal.install.Extensions;
import dev.ensuite.helpers.postgres.internal.migration.Guard;
import dev.ensuite.helpers.postgres.internal.migration.Roles;
import dev.ensuite.helpers.postgres.internal.server.Options;
import dev.ensuite.helpers.postgres.internal.server.Server;
import dev.ensuite.helpers.postgres.internal.state.State;
import dev.ensuite.helpers.services.spi.Actions;
import dev.ensuite.helpers.services.spi.MigrationStep;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Runs the steps on a new database or a template's copy, and again if a failure leaves another way.
 */
record Attempt(
    TestScope run, Options options, List<MigrationStep> steps, @Nullable String template) {
  DatabaseCopies on(DatabasePool pool, boolean shared) throws Exception {
    Server server = pool.server;
    Database database = template == null ? pool.createEmpty(options) : pool.copy(template);
    Roles.Claims claims = server.roles.newClaims();
    Action afterMigrations = server.serverWide.beforeMigrations(run);
    int at = 0;
    try {
      for (; at < steps.size(); at++) {
        apply(steps.get(at), database, claims);
      }
      afterMigrations.run();
      State migrated =
          pool.admit(
              database, template == null && steps.isEmpty() && options.equals(Options.DEFAULT));
      pool.endWith(run, migrated.schema());
      return new DatabaseCopies(pool, migrated);
    } catch (Exception | Error e) {
      Actions.after(e, () -> pool.drop(database));
      Actions.after(e, claims::withdraw);
      if (e instanceof Exception failure
          && at < steps.size()
          && !Thread.currentThread().isInterrupted()) {
        return after(failure, at, pool, shared);
      }
      throw e;
    }
  }

  private static void apply(MigrationStep step, Database database, Roles.Claims claims)
      throws Exception {
    Sessions sessions = database.sessions;
    Guard guard = new Guard(claims, database.name, sessions.server.version, step.readsFiles());
    Lease lease = sessions.lease(guard, false);
    Actions.all(
        List.of(
            () -> step.run(lease.source),
            () -> sessions.end(guard),
            sessions::closeKept,
            claims::mark));
  }

  private DatabaseCopies after(Exception failure, int failed, DatabasePool pool, boolean shared)
      throws Exception {
    if (shared && pool.server.isEmbedded() && pool.server.roles.mayHaveCaused(failure)) {
      // Roles belong to a whole server, so these migrations get one to themselves.
      return on(newServer(run, options), false);
    }
    List<MigrationStep> others =
        MigrationStep.otherWay(steps, failed, failure)
            .orElseThrow(
                () ->
                    Extensions.explain(failure)
                        .map(text -> (Exception) new SQLException(text, failure))
                        .orElse(failure));
    return new Attempt(run, options, others, template).on(pool, shared);
  }

  static DatabasePool newServer(TestScope run, Options options) throws Exception {
    return new DatabasePool(
        run,
        Actions.reported(run, "server", "PostgreSQL", () -> Server.start(run, options.settings())));
  }

  static boolean isFlyways(Exception failure) {
    return failure.getClass().getName().startsWith("org.flywaydb.");
  }
}
