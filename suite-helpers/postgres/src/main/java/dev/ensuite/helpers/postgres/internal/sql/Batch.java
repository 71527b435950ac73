package dev.ensuite.helpers.postgres.internal.sql;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Statements that go to the server together, and are planned once. */
public final class Batch {
  // While we send, the server cannot be rid of its results. So all must fit in the socket's buffer.
  private static final int MAX_CHARS = 30_000;

  /** Takes one row of a statement's result. */
  @FunctionalInterface
  public interface Reader {
    void read(ResultSet row) throws SQLException;
  }

  private final Connection connection;
  private final StringBuilder text = new StringBuilder();
  private final List<Reader> readers = new ArrayList<>();
  private final List<String> values = new ArrayList<>();
  private long chars;

  public Batch(Connection connection) {
    this.connection = connection;
  }

  /** The statement runs by {@link #run} at the latest. The server gives each value its type. */
  public void add(String sql, Reader reader, String... parameters) throws SQLException {
    long size = sql.length();
    for (String parameter : parameters) {
      size += parameter.length();
    }
    if (chars + size > MAX_CHARS) {
      run();
    }
    chars += size;
    text.append(sql).append(';');
    readers.add(reader);
    Collections.addAll(values, parameters);
  }

  public void run() throws SQLException {
    if (readers.isEmpty()) {
      return;
    }
    try (PreparedStatement statement = connection.prepareStatement(text.toString())) {
      for (int i = 0; i < values.size(); i++) {
        statement.setObject(i + 1, values.get(i), Types.OTHER);
      }
      statement.execute();
      for (Reader reader : readers) {
        ResultSet rows = statement.getResultSet();
        while (rows != null && rows.next()) {
          reader.read(rows);
        }
        statement.getMoreResults();
      }
    }
    text.setLength(0);
    readers.clear();
    values.clear();
    chars = 0;
  }
}
