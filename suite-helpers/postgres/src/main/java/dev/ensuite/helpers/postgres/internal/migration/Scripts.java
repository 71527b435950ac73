package dev.ensuite.helpers.postgres.internal.migration;

import dev.ensuite.helpers.postgres.internal.sql.SqlFile;
import dev.ensuite.helpers.postgres.internal.sql.SqlRunner;
import dev.ensuite.helpers.services.internal.Warnings;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The step that runs SQL files itself, with no tool. */
final class Scripts {
  private final Location location;
  private final List<Entry> callbacks;
  private final Map<String, String> variables = new HashMap<>();
  private final Map<String, Entry> byPath = new HashMap<>();
  private final List<SqlRunner> runs = new ArrayList<>();

  private Scripts(Location location, List<Entry> callbacks) {
    this.location = location;
    this.callbacks = callbacks;
    location.entries().forEach(entry -> byPath.putIfAbsent(entry.path, entry));
  }

  /** Takes the order from versions and names. */
  static MigrationStep of(Location location, Selection selection) {
    List<Entry> versioned = new ArrayList<>(selection.scripts());
    versioned.removeIf(entry -> Version.of(entry).isNone());
    List<Entry> loose = new ArrayList<>(selection.scripts());
    loose.removeAll(versioned);
    MigrationStep all = whole(location, selection);
    // Diesel and Prisma read only folders. A script beside those may be a seed, or long out of
    // date.
    boolean byFolder =
        !versioned.isEmpty()
            && versioned.stream().allMatch(entry -> entry.name().matches("(up|migration)\\.sql"));
    return byFolder && !loose.isEmpty()
        ? all.orElse(
            whole(location, new Selection(versioned, selection.callbacks(), List.of())),
            "ran without " + loose + ", which its tool does not run either")
        : all;
  }

  private static MigrationStep whole(Location location, Selection selection) {
    Scripts scripts = new Scripts(location, selection.callbacks());
    boolean myBatis =
        selection.scripts().stream()
            .anyMatch(entry -> Sections.of(entry.sql().text()) == Sections.MYBATIS);
    if (myBatis) {
      scripts.variables.put("changelog", "CHANGELOG");
      scripts
          .find(Location.ENVIRONMENT)
          .ifPresent(file -> scripts.variables.putAll(file.properties()));
    }
    return scripts.step(Order.of(selection.scripts(), myBatis));
  }

  static MigrationStep inOrder(Location location, List<Entry> entries) {
    return new Scripts(location, List.of()).step(new Order(entries, List.of()));
  }

  private Optional<Entry> find(String path) {
    return Optional.ofNullable(byPath.get(path));
  }

  private MigrationStep step(Order order) {
    List<Entry> once = new ArrayList<>(order.scripts());
    List<Entry> repeatable = new ArrayList<>();
    if (!callbacks.isEmpty()) {
      once.stream().filter(entry -> entry.name().startsWith("R__")).forEach(repeatable::add);
      once.removeAll(repeatable);
    }
    call("afterConnect", "beforeValidate", "afterValidate", "beforeMigrate");
    once.forEach(this::migrate);
    call("afterVersioned");
    if (!repeatable.isEmpty()) {
      call("beforeRepeatables");
    }
    repeatable.forEach(this::migrate);
    call("afterMigrateApplied", "afterMigrate", "afterMigrateOperationFinish");
    return MigrationStep.ofFiles(
        runs.stream().map(run -> Digests.of(run.file().text()) + run.transactional()).toList(),
        location,
        (source, connector) -> run(connector, order));
  }

  private void migrate(Entry script) {
    call("beforeEachMigrate");
    add(script);
    call("afterEachMigrate");
  }

  private void call(String... events) {
    for (String event : events) {
      callbacks.stream()
          .filter(callback -> Selection.event(callback).equals(event))
          .sorted(Comparator.comparing(Entry::name))
          .forEach(this::add);
    }
  }

  private void add(Entry script) {
    SqlFile up = Sections.upPart(script.sql());
    boolean forbidden =
        Sections.forbidsTransaction(up)
            || says(script.path + ".conf", "executeInTransaction")
            || says(script.folder() + "metadata.toml", "run_in_transaction");
    runs.add(
        new SqlRunner(
            variables.isEmpty() ? up : Sections.withVariables(up, variables), !forbidden));
  }

  /** Returns whether a file beside the script turns something off. */
  private boolean says(String path, String key) {
    return find(path)
        .map(file -> file.properties().get(key))
        .filter("false"::equalsIgnoreCase)
        .isPresent();
  }

  private void run(SqlRunner.Connector connector, Order order) throws Exception {
    try {
      for (SqlRunner run : runs) {
        run.run(connector);
      }
    } catch (SQLException e) {
      throw order.guessed().isEmpty()
          ? e
          : new SQLException(e.getMessage() + "\n" + order.doubt(), e.getSQLState(), e);
    }
    if (!order.guessed().isEmpty()) {
      Warnings.print("'" + location.given() + "' has loaded. " + order.doubt());
    }
  }
}
