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
  /** The aggregates that {@link #read} takes. Ages are cheaper to add up than ids. */
  static final String COLUMNS =
      "count(*), coalesce(sum(age(xmin)), 0), coalesce(min(age(xmin)), 0)";

  /** Reads from the second column on. {@code anchorAge} is from the same transaction. */
  static Mark read(ResultSet row, long anchorAge) throws SQLException {
    long rows = row.getLong(2);
    return new Mark(
        rows, rows * anchorAge - row.getLong(3), rows == 0 ? 0 : anchorAge - row.getLong(4));
  }

  static Mark ofRowsWrittenBy(long transaction, long rows) {
    return new Mark(rows, rows * transaction, rows == 0 ? 0 : transaction);
  }
}
