package dev.ensuite.helpers.postgres.internal.sql;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;

/** Small JDBC chores. */
public final class Sql {
  @FunctionalInterface
  public interface Row<V> {
    V read(ResultSet row) throws SQLException;
  }

  private Sql() {}

  public static String name(String identifier) {
    return '"' + identifier.replace("\"", "\"\"") + '"';
  }

  public static String text(String value) {
    return "E'" + value.replace("\\", "\\\\").replace("'", "''") + "'";
  }

  public static void run(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.setEscapeProcessing(false);
      statement.execute(sql);
    }
  }

  /** Returns the rows of every result. The statement is not planned for reuse. */
  public static <V> List<V> rows(Connection connection, String sql, Row<V> reader)
      throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.setEscapeProcessing(false);
      return results(statement, statement.execute(sql), reader);
    }
  }

  /** Like {@link #rows}, for a query that the server should plan once. */
  public static <V> List<V> repeated(Connection connection, String sql, Row<V> reader)
      throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      return results(statement, statement.execute(), reader);
    }
  }

  public static String value(Connection connection, String sql) throws SQLException {
    List<String> values = rows(connection, sql, row -> row.getString(1));
    return values.get(values.size() - 1);
  }

  private static <V> List<V> results(Statement statement, boolean firstHasRows, Row<V> reader)
      throws SQLException {
    List<V> all = new ArrayList<>();
    for (boolean hasRows = firstHasRows;
        hasRows || statement.getUpdateCount() != -1;
        hasRows = statement.getMoreResults()) {
      ResultSet rows = statement.getResultSet();
      while (hasRows && rows.next()) {
        all.add(reader.read(rows));
      }
    }
    return all;
  }
}
