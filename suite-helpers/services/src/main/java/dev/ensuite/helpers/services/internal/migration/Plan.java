package dev.ensuite.helpers.services.internal.migration;

import dev.ensuite.helpers.services.spi.Actions;
import dev.ensuite.helpers.services.spi.SqlDialect;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Finds out whose migrations a location holds, and so who is to run them. */
public final class Plan {
  private Plan() {}

  /** {@code config} looks up the run's configuration parameters. */
  public static Recipe of(
      SqlDialect dialect, String given, Function<String, Optional<String>> config) {
    Location location =
        Actions.unchecked(
            "Cannot read the migrations in '" + given + "'", () -> Location.read(dialect, given));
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
    Selection selection = Selection.of(location);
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
