package dev.ensuite.helpers.mariadb.internal.state;

import dev.ensuite.helpers.services.Changes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Turns two states into the rows that users see as inserted, updated and deleted. */
public final class Differences {
  private Differences() {}

  public static Changes between(State before, State after) {
    Map<String, Table> tables = new HashMap<>(before.catalog.tables());
    tables.putAll(after.catalog.tables());
    Map<String, List<Changes.Row>> rows = new HashMap<>();
    tables.forEach(
        (name, now) -> {
          if (!now.isSequence()) {
            rows.put(
                name,
                rowsOf(
                    before.catalog.tables().getOrDefault(name, now),
                    before.of(name),
                    now,
                    after.of(name)));
          }
        });
    return new Changes(rows);
  }

  public static List<String> describe(State before, State after) {
    Changes changes = between(before, after);
    return Stream.concat(
            changes.tables().isEmpty() ? Stream.empty() : changes.toString().lines(),
            before.catalog.isLike(after.catalog) ? Stream.empty() : Stream.of("the schema"))
        .toList();
  }

  private static List<Changes.Row> rowsOf(Table old, Content before, Table now, Content after) {
    if (before.hasRowsOf(after)) {
      return List.of();
    }
    Map<Object, List<String>> gone = new LinkedHashMap<>();
    before.rowsNotIn(after).forEach(row -> gone.put(key(old, row), row));
    List<Changes.Row> rows = new ArrayList<>();
    for (List<String> row : after.rowsNotIn(before)) {
      List<String> was = gone.remove(key(now, row));
      rows.add(new Changes.Row(was == null ? Map.of() : old.values(was), now.values(row)));
    }
    gone.values().forEach(row -> rows.add(new Changes.Row(old.values(row), Map.of())));
    return rows;
  }

  /** Without a primary key, no two rows are the same. */
  private static Object key(Table table, List<String> row) {
    return table.key().isEmpty() || table.versioned()
        ? new Object()
        : table.key().stream().map(row::get).toList();
  }
}
