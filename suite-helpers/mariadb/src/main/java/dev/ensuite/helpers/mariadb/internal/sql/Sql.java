package dev.ensuite.helpers.mariadb.internal.sql;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Statements without ceremony. */
public final class Sql {
  private Sql() {}

  /** Runs one statement or several, and returns the rows of all. A value may be null. */
  public static List<List<String>> rows(Connection connection, String sql) throws SQLException {
    return results(connection, sql).stream().flatMap(List::stream).toList();
  }

  /** Returns the rows of each statement that is a query. Several cost one trip to the server. */
  public static List<List<List<String>>> results(Connection connection, String sql)
      throws SQLException {
    List<List<List<String>>> results = new ArrayList<>();
    try (Statement statement = connection.createStatement()) {
      statement.setEscapeProcessing(false);
      for (boolean hasRows = statement.execute(sql);
          hasRows || statement.getUpdateCount() >= 0;
          hasRows = statement.getMoreResults()) {
        if (hasRows) {
          results.add(read(statement.getResultSet()));
        }
      }
    }
    return results;
  }

  private static List<List<String>> read(ResultSet result) throws SQLException {
    List<List<String>> rows = new ArrayList<>();
    int width = result.getMetaData().getColumnCount();
    while (result.next()) {
      String[] row = new String[width];
      for (int i = 0; i < width; i++) {
        row[i] = result.getString(i + 1);
      }
      rows.add(Arrays.asList(row));
    }
    return rows;
  }

  public static void run(Connection connection, String sql) throws SQLException {
    rows(connection, sql);
  }

  /** Returns the first column. */
  public static List<String> list(Connection connection, String sql) throws SQLException {
    return rows(connection, sql).stream().map(row -> row.get(0)).toList();
  }

  public static String name(String name) {
    return "`" + name.replace("`", "``") + "`";
  }

  /** For a session in which a backslash escapes. */
  public static String text(String text) {
    return "'" + text.replace("\\", "\\\\").replace("'", "''").replace("\0", "\\0") + "'";
  }
}
