package dev.ensuite.helpers.mariadb.internal.copies;

import static java.util.Objects.requireNonNull;

import dev.ensuite.Action;
import dev.ensuite.HelperScope;
import dev.ensuite.Key;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.mariadb.internal.container.MariaDbImages;
import dev.ensuite.helpers.mariadb.internal.container.MariaDbProvider;
import dev.ensuite.helpers.mariadb.internal.server.Options;
import dev.ensuite.helpers.mariadb.internal.server.Server;
import dev.ensuite.helpers.mariadb.internal.state.State;
import dev.ensuite.helpers.services.spi.Actions;
import dev.ensuite.helpers.services.spi.Copies;
import dev.ensuite.helpers.services.spi.DeclaredContainer;
import dev.ensuite.helpers.services.spi.MigrationStep;
import dev.ensuite.helpers.services.spi.Placement;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The run's servers, and a pool for each distinct helper. */
public final class Pools {
  private static final Key<Map<List<Object>, State>> MIGRATED =
      Key.named("MariaDB databases that applications have migrated");

  private final Map<Object, Key<Servers>> servers = new ConcurrentHashMap<>();
  private final Map<Object, Key<Server>> containers = new ConcurrentHashMap<>();

  /** Migrates once for equal options and steps. A failure is remembered. */
  public Copies<Database, State> of(TestScope t, Options options, List<MigrationStep> steps) {
    Map<String, String> settings = options.settings();
    Servers where =
        t.lasting()
            .servers()
            .shared(
                servers.computeIfAbsent(settings, any -> Key.named("MariaDB server")),
                run -> new Servers(run, settings, Server.running(run, settings).orElse(null)));
    // Code may be a test's own, which changes from run to run.
    boolean lasts = steps.stream().allMatch(MigrationStep::readsFiles);
    return MigrationStep.once(
        lasts ? t.lasting().applications() : t,
        options,
        steps,
        run -> DatabasePool.migrate(run, where, options, steps, database -> {}));
  }

  /**
   * Migrates a copy of a container's database. An application's is copied anew, as a class may have
   * added to it. A container that we serve ourselves is copied whole, to private servers.
   */
  public Copies<Database, State> placed(
      TestScope t, Placement placement, Options asked, List<MigrationStep> steps) {
    DeclaredContainer container = placement.container();
    Server original =
        t.shared(
            containers.computeIfAbsent(
                List.of(container.id(), asked.settings()), any -> Key.named(container.toString())),
            run ->
                Server.join(
                    placement.whileItRuns(MariaDbProvider.PORT, run),
                    asked.settings(),
                    MariaDbProvider.login(container),
                    container.toString()));
    Map<String, String> served =
        Actions.unchecked("Cannot use " + container, () -> MariaDbImages.optionsOf(original))
            .orElse(null);
    Servers where =
        t.shared(
            servers.computeIfAbsent(
                served == null ? original : List.of(served),
                any -> Key.named("copies of " + container)),
            run ->
                served == null
                    ? new Servers(run, asked.settings(), original)
                    : new Servers(run, served, null));
    String declared =
        placement.database().isEmpty()
            ? container.variable("MARIADB_DATABASE", "MYSQL_DATABASE").orElse("")
            : placement.database();
    Options options = declared.isEmpty() ? asked : asked.withDatabase(declared);
    Optional<String> user = container.variable("MARIADB_USER", "MYSQL_USER");
    return placement.whileItRuns(
        MariaDbProvider.PORT,
        MigrationStep.<Copies<Database, State>>once(
            t,
            List.of(container.id(), options, t instanceof HelperScope ? new Object() : ""),
            steps,
            run ->
                DatabasePool.migrate(
                    placement.whileItRuns(MariaDbProvider.PORT, run),
                    where,
                    options,
                    steps,
                    database -> {
                      database.copyDeclared(original, declared, user);
                      MariaDbProvider.showPassword(container, database.server.url(""));
                    })));
  }

  /** Only a database that is still as its helper made it can be known to be equal to another. */
  public static Optional<Action> copyIfMigrated(
      TestScope application, Database database, Object migrations) throws SQLException {
    if (database.changes(database.migrated()).isPresent()) {
      return Optional.of(() -> {});
    }
    Map<List<Object>, State> known = application.shared(MIGRATED, run -> new ConcurrentHashMap<>());
    List<Object> key = List.of(database.migrated(), migrations);
    State result = known.get(key);
    if (result == null) {
      return Optional.of(() -> known.put(key, database.current()));
    }
    database.restore(result);
    return Optional.empty();
  }

  /** Returns copies that are chosen when the first is asked for. */
  @SuppressWarnings("unchecked") // it has the same interface
  public static Copies<Database, State> later(Supplier<Copies<Database, State>> choice) {
    AtomicReference<@Nullable Copies<Database, State>> chosen = new AtomicReference<>();
    return (Copies<Database, State>)
        Proxy.newProxyInstance(
            Pools.class.getClassLoader(),
            new Class<?>[] {Copies.class},
            (self, method, arguments) -> {
              try {
                return method.invoke(
                    chosen.updateAndGet(known -> known == null ? choice.get() : known), arguments);
              } catch (InvocationTargetException e) {
                throw requireNonNull(e.getCause());
              }
            });
  }
}
