package dev.ensuite.helpers.mariadb.internal.state;

import static java.util.stream.Collectors.joining;

import dev.ensuite.helpers.mariadb.internal.sql.Sql;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A table or a sequence.
 *
 * @param columns none if its rows are not its own, as with MERGE, or it is a sequence
 * @param key the places of the primary key's columns
 * @param counts whether it has an AUTO_INCREMENT column
 * @param step a sequence's increment, or 0 for a table
 * @param cascades the tables that its foreign keys' rules can change
 */
record Table(
    String name,
    String engine,
    boolean versioned,
    List<Column> columns,
    List<Integer> key,
    boolean counts,
    long step,
    List<String> cascades) {
  private static final Pattern COUNTER =
      Pattern.compile("(\n\\) ENGINE=\\w+) AUTO_INCREMENT=(\\d+)");

  static String withoutCounter(String create) {
    return COUNTER.matcher(create).replaceFirst("$1");
  }

  boolean isSequence() {
    return step != 0;
  }

  boolean isInnoDb() {
    return engine.equals("InnoDB");
  }

  String definitionKey() {
    return Definition.key(isSequence() ? "SEQUENCE" : "TABLE", name);
  }

  /** Without an index, rows come in the order in which they are stored. */
  String select() {
    return columns.isEmpty()
        ? "SELECT 1 LIMIT 0"
        : columns.stream().map(Column::select).collect(joining(", ", "SELECT ", " FROM "))
            + Sql.name(name)
            + (versioned ? " FOR SYSTEM_TIME ALL" : "")
            + " USE INDEX ()";
  }

  Content read(Connection control) throws SQLException {
    return new Content(Sql.rows(control, select()), counter(control));
  }

  String counter(Connection control) throws SQLException {
    if (isSequence()) {
      return nextValue(control);
    }
    Matcher found =
        COUNTER.matcher(
            counts ? Sql.rows(control, "SHOW CREATE TABLE " + Sql.name(name)).get(0).get(1) : "");
    return found.find() ? found.group(2) : Content.FIRST;
  }

  /**
   * A sequence shows its place in a cached range only by giving the next value. Putting that back
   * empties the cache, so that the next use is logged.
   */
  private String nextValue(Connection control) throws SQLException {
    String sequence = Sql.name(name);
    List<String> stored =
        Sql.rows(
                control,
                "SELECT next_not_cached_value, cache_size > 1 AND next_not_cached_value <>"
                    + " start_value FROM "
                    + sequence)
            .get(0);
    if (stored.get(1).equals("0")) {
      return stored.get(0);
    }
    Sql.run(control, "LOCK TABLES " + sequence + " WRITE");
    try {
      String next = Sql.list(control, "SELECT NEXTVAL(" + sequence + ")").get(0);
      Sql.run(control, setCounter(next));
      return next;
    } catch (SQLException runOut) {
      return stored.get(0);
    } finally {
      Sql.run(control, "UNLOCK TABLES");
    }
  }

  String setCounter(String value) {
    return isSequence()
        ? "ALTER SEQUENCE " + Sql.name(name) + " RESTART WITH " + value
        : "ALTER TABLE " + Sql.name(name) + " AUTO_INCREMENT = " + value;
  }

  Map<String, @Nullable String> values(List<String> row) {
    Map<String, @Nullable String> values = new LinkedHashMap<>();
    for (int i = 0; i < columns.size(); i++) {
      values.put(columns.get(i).name(), row.get(i));
    }
    return Collections.unmodifiableMap(values);
  }
}
