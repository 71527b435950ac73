package dev.ensuite.helpers.mariadb.internal.copies;

import static java.util.stream.Collectors.joining;

import dev.ensuite.HelperScope;
import dev.ensuite.Key;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.mariadb.internal.container.MariaDbProvider;
import dev.ensuite.helpers.mariadb.internal.server.Options;
import dev.ensuite.helpers.mariadb.internal.server.Server;
import dev.ensuite.helpers.mariadb.internal.state.State;
import dev.ensuite.helpers.services.spi.Copies;
import dev.ensuite.helpers.services.spi.DeclaredContainer;
import dev.ensuite.helpers.services.spi.MigrationStep;
import dev.ensuite.helpers.services.spi.Placement;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** The run's servers, and a pool for each distinct helper. */
public final class Pools {
  private final Map<Object, Key<Server>> servers = new ConcurrentHashMap<>();
  private final Map<List<Object>, Key<DatabasePool>> pools = new ConcurrentHashMap<>();

  /** Migrates once for equal options and steps. A failure is remembered. */
  public Copies<Database, State> of(TestScope t, Options options, List<MigrationStep> steps) {
    Server server =
        t.shared(
            servers.computeIfAbsent(options.settings(), any -> Key.named("MariaDB server")),
            run -> new Server(run, options.settings()));
    String label =
        steps.isEmpty()
            ? "empty database"
            : "database migrated by "
                + steps.stream().map(MigrationStep::label).collect(joining(", "));
    List<Object> identity = List.of(options, steps.stream().map(MigrationStep::identity).toList());
    return t.shared(
        pools.computeIfAbsent(identity, any -> Key.named(label)),
        run -> DatabasePool.migrate(run, server, options, steps, database -> {}));
  }

  /**
   * Migrates a copy of a container's database. An application's is copied anew, as a class may have
   * added to it.
   */
  public Copies<Database, State> placed(
      TestScope t, Placement placement, Options options, List<MigrationStep> steps) {
    DeclaredContainer container = placement.container();
    Server server =
        t.shared(
            servers.computeIfAbsent(
                List.of(container.id(), options.settings()),
                any -> Key.named(container.toString())),
            run ->
                new Server(
                    placement.whileItRuns(MariaDbProvider.PORT, run),
                    options.settings(),
                    MariaDbProvider.login(container),
                    container.toString()));
    String declared =
        placement.database().isEmpty()
            ? container.variable("MARIADB_DATABASE", "MYSQL_DATABASE").orElse("")
            : placement.database();
    Optional<String> user = container.variable("MARIADB_USER", "MYSQL_USER");
    List<Object> identity =
        List.of(
            container.id(),
            declared,
            options,
            t instanceof HelperScope
                ? new Object()
                : steps.stream().map(MigrationStep::identity).toList());
    return placement.whileItRuns(
        MariaDbProvider.PORT,
        t.shared(
            pools.computeIfAbsent(identity, any -> Key.named("copy of the database " + declared)),
            run ->
                DatabasePool.migrate(
                    placement.whileItRuns(MariaDbProvider.PORT, run),
                    server,
                    options,
                    steps,
                    database -> {
                      database.copyDeclared(declared, user);
                      MariaDbProvider.showPassword(container);
                    })));
  }
}
