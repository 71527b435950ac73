package dev.ensuite.helpers.mariadb.internal.sql;

import java.sql.Connection;
import java.sql.SQLException;

/** Statements that go to the server together, in trips of a bounded size. */
public final class Batch {
  public static final int CHARS = 256 * 1024;

  private final Connection connection;
  private final StringBuilder waiting = new StringBuilder();

  public Batch(Connection connection) {
    this.connection = connection;
  }

  public void add(String statement) throws SQLException {
    waiting.append(waiting.isEmpty() ? "" : ";").append(statement);
    if (waiting.length() > CHARS) {
      run();
    }
  }

  public void run() throws SQLException {
    if (!waiting.isEmpty()) {
      Sql.run(connection, waiting.toString());
      waiting.setLength(0);
    }
  }
}
