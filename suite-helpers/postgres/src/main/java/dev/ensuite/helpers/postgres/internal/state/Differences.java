package dev.ensuite.helpers.postgres.internal.state;

import dev.ensuite.helpers.postgres.internal.rows.Content;
import dev.ensuite.helpers.postgres.internal.rows.RowStore;
import dev.ensuite.helpers.postgres.internal.rows.Table;
import dev.ensuite.helpers.services.Changes;
import dev.ensuite.helpers.services.spi.Messages;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Turns two states into the rows that users see as inserted, updated and deleted. */
public final class Differences {
  // A failure's output counts the changes of a table beyond these, and does not load them.
  private static final int ROWS_TO_DESCRIBE = 20_000;

  /** A table or a partition, in either state or both. */
  private record Part(Table old, Content before, Table now, Content after) {}

  private final RowStore store;
  private final int limit;
  private final List<String> tooMany = new ArrayList<>();
  private final Changes changes;

  private Differences(State before, State after, int limit) {
    this.store = after.schema().server.rows;
    this.limit = limit;
    Map<String, Part> parts = new LinkedHashMap<>();
    for (int i = 0; i < before.tables().size(); i++) {
      Table table = before.schema().tables.get(i);
      parts.put(table.name(), new Part(table, before.tables().get(i), table, Content.EMPTY));
    }
    for (int i = 0; i < after.tables().size(); i++) {
      Table table = after.schema().tables.get(i);
      Part known =
          parts.getOrDefault(table.name(), new Part(table, Content.EMPTY, table, Content.EMPTY));
      parts.put(table.name(), new Part(known.old, known.before, table, after.tables().get(i)));
    }
    Map<String, List<Changes.Row>> rows = new HashMap<>();
    parts.values().stream()
        .filter(part -> part.old.kept() && part.now.kept())
        .collect(Collectors.groupingBy(part -> part.now.shown()))
        .forEach((name, whole) -> rows.put(name, rowsOf(whole)));
    changes = new Changes(rows);
  }

  public static Changes between(State before, State after) {
    return new Differences(before, after, Integer.MAX_VALUE).changes;
  }

  /** Returns lines of bounded length and number. */
  public static List<String> describe(State before, State after) {
    Differences found = new Differences(before, after, ROWS_TO_DESCRIBE);
    List<String> lines = new ArrayList<>(Messages.first(found.tooMany, 10, "", line -> line));
    if (!found.changes.tables().isEmpty()) {
      lines.addAll(found.changes.toString().lines().toList());
    }
    if (before.schema() != after.schema()) {
      lines.add("the schema, or a table that only a fresh copy restores");
    }
    return lines;
  }

  private List<Changes.Row> rowsOf(List<Part> whole) {
    List<Map<String, @Nullable String>> gone = new ArrayList<>();
    List<Map<String, @Nullable String>> come = new ArrayList<>();
    for (Part part : whole) {
      Content.Way way = part.before.wayTo(part.after).butEqualRows(store);
      if (way.gone().length + way.come().length + gone.size() + come.size() > limit) {
        tooMany.add(
            Messages.plain(part.now.name())
                + ": "
                + way.come().length
                + " rows written and "
                + way.gone().length
                + " gone, too many to list");
      } else {
        Arrays.stream(way.gone()).forEach(id -> gone.add(part.old.values(store.get(id))));
        Arrays.stream(way.come()).forEach(id -> come.add(part.now.values(store.get(id))));
      }
    }
    return paired(whole.get(0).now.key(), gone, come);
  }

  private static List<Changes.Row> paired(
      List<String> key,
      List<Map<String, @Nullable String>> gone,
      List<Map<String, @Nullable String>> come) {
    // Without a primary key, no two rows are the same.
    Function<Map<String, @Nullable String>, Object> keyOf =
        row ->
            key.isEmpty() || !row.keySet().containsAll(key)
                ? new Object()
                : key.stream().map(row::get).toList();
    List<Changes.Row> rows = new ArrayList<>();
    Map<Object, Map<String, @Nullable String>> unmatched = new LinkedHashMap<>();
    for (Map<String, @Nullable String> row : gone) {
      Map<String, @Nullable String> twin = unmatched.put(keyOf.apply(row), row);
      if (twin != null) {
        rows.add(new Changes.Row(twin, Map.of())); // the key is newer than these rows
      }
    }
    for (Map<String, @Nullable String> row : come) {
      rows.add(
          new Changes.Row(
              Objects.requireNonNullElse(unmatched.remove(keyOf.apply(row)), Map.of()), row));
    }
    unmatched.values().forEach(row -> rows.add(new Changes.Row(row, Map.of())));
    return rows;
  }
}
