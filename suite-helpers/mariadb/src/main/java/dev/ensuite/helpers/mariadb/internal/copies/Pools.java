package dev.ensuite.helpers.mariadb.internal.copies;

import static java.util.stream.Collectors.joining;

import dev.ensuite.Key;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.mariadb.internal.server.Options;
import dev.ensuite.helpers.mariadb.internal.server.Server;
import dev.ensuite.helpers.mariadb.internal.state.State;
import dev.ensuite.helpers.services.spi.Copies;
import dev.ensuite.helpers.services.spi.MigrationStep;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The run's servers, and a pool for each distinct helper. */
public final class Pools {
  private final Map<Map<String, String>, Key<Server>> servers = new ConcurrentHashMap<>();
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
        run -> DatabasePool.migrate(run, server, options, steps));
  }
}
