package dev.ensuite.helpers.postgres.internal.migration;

import dev.ensuite.helpers.services.internal.Steps;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Finds out whose migrations a location holds, and so who is to run them. */
public final class Plan {
  private Plan() {}

  /** {@code config} looks up the run's configuration parameters. */
  public static MigrationStep of(String given, Function<String, Optional<String>> config) {
    Location location =
        Steps.unchecked(
            "Cannot read the migrations in '" + given + "'", () -> Location.read(given));
    List<Entry> entries = location.entries();
    if (entries.stream().anyMatch(ChangeLogs::isOne)) {
      return new ChangeLogs(location, config).step();
    }
    if (location.isOneFile()) {
      return Scripts.inOrder(location, entries);
    }
    Optional<Entry> sqitch =
        entries.stream().filter(entry -> entry.path.equals("sqitch.plan")).findAny();
    if (sqitch.isPresent()) {
      return Scripts.inOrder(location, Order.ofSqitch(sqitch.get(), entries));
    }
    Selection selection = Selection.of(entries);
    if (selection.scripts().isEmpty()
        && selection.classes().isEmpty()
        && selection.callbacks().isEmpty()) {
      throw new IllegalArgumentException("The folder '" + given + "' has no .sql file to run.");
    }
    return FlywayFolder.isOne(selection)
        ? new FlywayFolder(location, selection, config).step()
        : Scripts.of(location, selection);
  }
}
