package dev.ensuite.helpers.postgres;

import java.sql.ResultSet;
import java.sql.SQLException;

/**
 * A fingerprint of a table. Every insert and update writes a row with a newer transaction id, and
 * every delete lowers the count, so a committed change always moves it, whatever route it took.
 *
 * @param sum of the rows' transaction ids, each counted from the run's first
 * @param newest the highest of those
 */
record Mark(long rows, long sum, long newest) {
  static final Mark EMPTY = new Mark(0, 0, 0);

  /**
   * Returns the query for {@link #read}, over rows of a table's number and a row's {@code
   * age(xmin)}. Ages are cheaper to add up than ids, and one aggregate is cheaper to set up than
   * one a table.
   */
  static String query(String ages) {
    return "SELECT number, count(*), sum(age), min(age) FROM ("
        + ages
        + ") AS ages(number, age) GROUP BY number";
  }

  /** Reads from the second column on. {@code anchorAge} is from the same transaction. */
  static Mark read(ResultSet row, long anchorAge) throws SQLException {
    long rows = row.getLong(2);
    return new Mark(rows, rows * anchorAge - row.getLong(3), anchorAge - row.getLong(4));
  }

  static Mark ofRowsWrittenBy(long transaction, long rows) {
    return rows == 0 ? EMPTY : new Mark(rows, rows * transaction, transaction);
  }
}
