package dev.ensuite.helpers.mariadb.internal.schema;

import static java.util.stream.Collectors.joining;

import dev.ensuite.helpers.mariadb.internal.sql.Sql;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A table or a sequence.
 *
 * @param columns none if its rows are not its own, as with MERGE, or it is a sequence
 * @param key the places of the primary key's columns in {@code columns}
 * @param counts whether it has an AUTO_INCREMENT column
 * @param step a sequence's increment, or 0 for a table
 */
public record Table(
    Name name,
    String engine,
    boolean versioned,
    List<Column> columns,
    List<Integer> key,
    boolean counts,
    long step) {
  /** Where a counter starts. */
  public static final String FIRST = "1";

  private static final Pattern COUNTER =
      Pattern.compile(
          "(\n\\) (?:/\\*!\\d+ TABLESPACE \\S+ \\*/ )?ENGINE=\\w+) AUTO_INCREMENT=(\\d+)");
  private static final Set<String> INEXACT = Set.of("float", "double", "year");

  static String withoutCounter(String create) {
    return COUNTER.matcher(create).replaceFirst("$1");
  }

  public boolean isSequence() {
    return step != 0;
  }

  public boolean isInnoDb() {
    return engine.equals("InnoDB");
  }

  /**
   * Returns the key by which single rows are put back, or none. Other engines, and InnoDB without a
   * key, keep rows in the order of their writing.
   */
  public List<Integer> rowKey() {
    return isInnoDb()
            && !versioned
            && key.stream().noneMatch(at -> INEXACT.contains(columns.get(at).type()))
        ? key
        : List.of();
  }

  public String definitionKey() {
    return Definition.key(isSequence() ? "SEQUENCE" : "TABLE", name);
  }

  public String select() {
    return columns.stream().map(Column::select).collect(joining(", ", "SELECT ", " FROM "))
        + name.sql()
        + (versioned ? " FOR SYSTEM_TIME ALL" : "");
  }

  /** Returns the place of a column's exact value in a row, or -1. */
  int placeOf(String column) {
    int at = columns.size() - 1;
    while (at >= 0 && !columns.get(at).name().equalsIgnoreCase(column)) {
      at--;
    }
    return at;
  }

  public String counter(Connection control) throws SQLException {
    if (isSequence()) {
      return nextValue(control);
    }
    Matcher found =
        COUNTER.matcher(
            counts ? Sql.rows(control, "SHOW CREATE TABLE " + name.sql()).get(0).get(1) : "");
    return found.find() ? found.group(2) : FIRST;
  }

  /**
   * A sequence shows its place in a cached range only by giving the next value. Putting that back
   * empties the cache, so that the next use is logged.
   */
  private String nextValue(Connection control) throws SQLException {
    List<String> stored =
        Sql.rows(
                control,
                "SELECT next_not_cached_value, cache_size > 1 AND next_not_cached_value <>"
                    + " start_value FROM "
                    + name.sql())
            .get(0);
    if (stored.get(1).equals("0")) {
      return stored.get(0);
    }
    Sql.run(control, "LOCK TABLES " + name.sql() + " WRITE");
    try {
      String next = Sql.list(control, "SELECT NEXTVAL(" + name.sql() + ")").get(0);
      Sql.run(control, setCounter(next));
      return next;
    } catch (SQLException runOut) {
      return stored.get(0);
    } finally {
      Sql.run(control, "UNLOCK TABLES");
    }
  }

  public String setCounter(String value) {
    return isSequence()
        ? "ALTER SEQUENCE " + name.sql() + " RESTART WITH " + value
        : "ALTER TABLE " + name.sql() + " AUTO_INCREMENT = " + value;
  }

  /** Returns a row as users see it. */
  public Map<String, @Nullable String> values(List<String> row) {
    Map<String, @Nullable String> values = new LinkedHashMap<>();
    for (int i = 0; i < columns.size(); i++) {
      Column column = columns.get(i);
      if (!column.type().equals(Column.CHOICE)) {
        values.put(column.name(), column.show(row.get(i)));
      }
    }
    return Collections.unmodifiableMap(values);
  }
}
