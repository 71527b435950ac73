package dev.ensuite.helpers.services.internal.migration;

import dev.ensuite.helpers.services.spi.Messages;
import dev.ensuite.helpers.services.spi.Progress;
import dev.ensuite.helpers.services.spi.SqlScript;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.sql.DataSource;

/** The step that runs SQL files itself, with no tool. */
final class Scripts {
  private final Location location;
  private final List<Entry> callbacks;
  private final Map<String, String> variables = new HashMap<>();
  private final Map<String, Entry> byPath = new HashMap<>();

  private record Run(SqlScript file, boolean transactional) {}

  private final List<Run> runs = new ArrayList<>();

  private Scripts(Location location, List<Entry> callbacks) {
    this.location = location;
    this.callbacks = callbacks;
    location.entries().forEach(entry -> byPath.putIfAbsent(entry.path, entry));
  }

  /** Takes the order from versions and names. */
  static Recipe of(Location location, Selection selection) {
    List<Entry> versioned = new ArrayList<>(selection.scripts());
    versioned.removeIf(entry -> Version.of(entry).isNone());
    List<Entry> loose = new ArrayList<>(selection.scripts());
    loose.removeAll(versioned);
    Recipe all = whole(location, selection);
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

  private static Recipe whole(Location location, Selection selection) {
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

  static Recipe inOrder(Location location, List<Entry> entries) {
    return new Scripts(location, List.of()).step(new Order(entries, List.of()));
  }

  private Optional<Entry> find(String path) {
    return Optional.ofNullable(byPath.get(path));
  }

  private Recipe step(Order order) {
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
    return Recipe.ofFiles(
        runs.stream().map(run -> Digests.of(run.file().text()) + run.transactional()).toList(),
        location,
        source -> run(source, order));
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
    SqlScript up = Sections.upPart(script.sql());
    boolean forbidden =
        Sections.forbidsTransaction(up)
            || says(script.path + ".conf", "executeInTransaction")
            || says(script.folder() + "metadata.toml", "run_in_transaction");
    runs.add(new Run(variables.isEmpty() ? up : Sections.withVariables(up, variables), !forbidden));
  }

  /** Returns whether a file beside the script turns something off. */
  private boolean says(String path, String key) {
    return find(path)
        .map(file -> file.properties().get(key))
        .filter("false"::equalsIgnoreCase)
        .isPresent();
  }

  private void run(DataSource source, Order order) throws Exception {
    try (Progress progress = new Progress("running the migrations in '" + location.given() + "'")) {
      for (int i = 0; i < runs.size(); i++) {
        String place = runs.get(i).file.name() + ", file " + (i + 1) + " of " + runs.size();
        progress.at(() -> place);
        location.dialect().run(runs.get(i).file, runs.get(i).transactional, source);
      }
    } catch (SQLException e) {
      throw order.guessed().isEmpty()
          ? e
          : new SQLException(e.getMessage() + "\n" + order.doubt(), e.getSQLState(), e);
    }
    if (!order.guessed().isEmpty()) {
      Messages.warn("'" + location.given() + "' has loaded. " + order.doubt());
    }
  }
}
