package dev.ensuite.helpers.mariadb.internal.sql;

import java.sql.Connection;
import java.sql.SQLException;

/** Statements that go to the server together, in trips that fit its packets. */
public final class Batch {
  private static final int MOST_CHARS = 256 * 1024;

  private final Connection connection;
  private final long packet;
  private final StringBuilder waiting = new StringBuilder();

  /** {@code packet} is the session's max_allowed_packet. */
  public Batch(Connection connection, long packet) {
    this.connection = connection;
    this.packet = packet;
  }

  public Connection connection() {
    return connection;
  }

  public long packet() {
    return packet;
  }

  /** Returns the length beyond which a statement should not grow any further. */
  public int chars() {
    return (int) Math.min(MOST_CHARS, packet / 4);
  }

  public void add(String statement) throws SQLException {
    if (waiting.length() + statement.length() > chars()) {
      run();
    }
    waiting.append(waiting.isEmpty() ? "" : ";").append(statement);
  }

  public void run() throws SQLException {
    if (!waiting.isEmpty()) {
      String sql = waiting.toString();
      waiting.setLength(0);
      Sql.run(connection, sql);
    }
  }
}
