package dev.ensuite.helpers.mariadb.internal.state;

import dev.ensuite.helpers.mariadb.internal.rows.Lookup;
import dev.ensuite.helpers.mariadb.internal.rows.Rows;
import dev.ensuite.helpers.mariadb.internal.schema.Name;
import dev.ensuite.helpers.mariadb.internal.schema.Table;
import dev.ensuite.helpers.services.Changes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns two states into the rows that users see as inserted, updated and deleted. */
public final class Differences {
  // A description counts the rest, and shows none of them.
  private static final int ROWS_DESCRIBED = 5;
  private static final Map<String, @Nullable String> SOME = Map.of("", "");
  private static final List<Changes.Row> COUNTED =
      List.of(
          new Changes.Row(Map.of(), SOME),
          new Changes.Row(SOME, SOME),
          new Changes.Row(SOME, Map.of()));

  private final Table old;
  private final Table now;
  private final int most;
  private final List<Changes.Row> rows = new ArrayList<>();
  private final int[] counts = new int[COUNTED.size()];

  private Differences(Table old, Table now, int most) {
    this.old = old;
    this.now = now;
    this.most = most;
  }

  public static Changes between(State before, State after) {
    return between(before, after, Integer.MAX_VALUE);
  }

  private static Changes between(State before, State after, int most) {
    Map<Name, Table> tables = new HashMap<>(before.catalog.tables());
    tables.putAll(after.catalog.tables());
    Map<String, List<Changes.Row>> rows = new HashMap<>();
    tables.forEach(
        (name, now) -> {
          if (!now.isSequence()) {
            rows.put(
                name.toString(),
                new Differences(before.catalog.tables().getOrDefault(name, now), now, most)
                    .of(before.of(name).rows(), after.of(name).rows()));
          }
        });
    return new Changes(rows);
  }

  public static List<String> describe(State before, State after) {
    Changes changes = between(before, after, ROWS_DESCRIBED);
    return Stream.concat(
            changes.tables().isEmpty() ? Stream.empty() : changes.toString().lines(),
            before.catalog.isLike(after.catalog) ? Stream.empty() : Stream.of("the schema"))
        .toList();
  }

  private List<Changes.Row> of(Rows before, Rows after) {
    after.notIn(before).forEach(row -> add(twin(now, row, old, before), row));
    before
        .notIn(after)
        .filter(row -> twin(old, row, now, after) == null)
        .forEach(row -> add(row, null));
    return rows;
  }

  private void add(@Nullable List<String> was, @Nullable List<String> is) {
    int kind = was == null ? 0 : is == null ? 2 : 1;
    rows.add(
        counts[kind]++ >= most
            ? COUNTED.get(kind)
            : new Changes.Row(
                was == null ? Map.of() : old.values(was), is == null ? Map.of() : now.values(is)));
  }

  /** Without a primary key, no two rows are the same. */
  private static @Nullable List<String> twin(
      Table table, List<String> row, Table other, Rows others) {
    return table.key().isEmpty() || table.versioned() || other.versioned()
        ? null
        : others
            .find(new Lookup(other.key(), false), new Lookup(table.key(), false).of(row))
            .findAny()
            .orElse(null);
  }
}
