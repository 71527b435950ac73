package dev.ensuite.helpers.services;

import dev.ensuite.helpers.services.spi.Messages;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The rows by which a database differs from an earlier time. A row maps each column to its value as
 * the database prints it, or to null. Immutable.
 */
public final class Changes {
  private static final int TABLES_SHOWN = 10;
  private static final int ROWS_SHOWN = 5;
  private static final int COLUMNS_SHOWN = 12;

  /**
   * One row that has changed.
   *
   * @param before empty if it was inserted
   * @param after empty if it was deleted
   */
  public record Row(Map<String, @Nullable String> before, Map<String, @Nullable String> after) {}

  private final SortedMap<String, List<Row>> byTable = new TreeMap<>();

  /** For a helper to call. The map has every table, with an empty list if it has not changed. */
  public Changes(Map<String, List<Row>> rows) {
    rows.forEach((table, changed) -> byTable.put(table, List.copyOf(changed)));
  }

  /** Returns the names of the tables that have changed, in order. */
  public List<String> tables() {
    return byTable.entrySet().stream()
        .filter(table -> !table.getValue().isEmpty())
        .map(Map.Entry::getKey)
        .toList();
  }

  /**
   * Returns the new rows of a table.
   *
   * @throws IllegalArgumentException if there is no such table, as do the other methods
   */
  public List<Map<String, @Nullable String>> inserted(String table) {
    return rows(table).filter(row -> row.before.isEmpty()).map(Row::after).toList();
  }

  /** Returns the rows that have kept their primary key and have other values. */
  public List<Row> updated(String table) {
    return rows(table).filter(row -> !row.before.isEmpty() && !row.after.isEmpty()).toList();
  }

  /** Returns the rows that have gone, as they were. */
  public List<Map<String, @Nullable String>> deleted(String table) {
    return rows(table).filter(row -> row.after.isEmpty()).map(Row::before).toList();
  }

  private Stream<Row> rows(String table) {
    List<Row> rows = byTable.get(table);
    if (rows == null) {
      throw new IllegalArgumentException(
          "There is no table '" + table + "'. Those that have changed are " + tables() + ".");
    }
    return rows.stream();
  }

  /** Returns a summary with the first rows of the first tables. */
  @Override
  public String toString() {
    return tables().isEmpty()
        ? "no row has changed"
        : String.join("\n", Messages.first(tables(), TABLES_SHOWN, "", this::summary));
  }

  private String summary(String table) {
    List<String> lines = new ArrayList<>();
    lines.add(
        Messages.plain(table)
            + ": "
            + inserted(table).size()
            + " inserted, "
            + updated(table).size()
            + " updated, "
            + deleted(table).size()
            + " deleted");
    lines.addAll(Messages.first(inserted(table), ROWS_SHOWN, "  + ", Changes::show));
    lines.addAll(Messages.first(updated(table), ROWS_SHOWN, "  ~ ", Changes::show));
    lines.addAll(Messages.first(deleted(table), ROWS_SHOWN, "  - ", Changes::show));
    return String.join("\n", lines);
  }

  private static String show(Map<String, @Nullable String> row) {
    return String.join(
        ", ",
        Messages.first(List.copyOf(row.keySet()), COLUMNS_SHOWN, "", column -> show(row, column)));
  }

  /** The first column says which row it is. */
  private static String show(Row row) {
    String first = row.after.keySet().iterator().next();
    List<String> columns =
        row.after.keySet().stream()
            .filter(column -> column.equals(first) || differs(row, column))
            .toList();
    return String.join(
        ", ",
        Messages.first(
            columns,
            COLUMNS_SHOWN,
            "",
            column ->
                show(row.before, column)
                    + (differs(row, column)
                        ? " -> " + Messages.quoted(row.after.get(column))
                        : "")));
  }

  private static String show(Map<String, @Nullable String> row, String column) {
    return Messages.plain(column) + "=" + Messages.quoted(row.get(column));
  }

  private static boolean differs(Row row, String column) {
    return !Objects.equals(row.before.get(column), row.after.get(column));
  }
}
