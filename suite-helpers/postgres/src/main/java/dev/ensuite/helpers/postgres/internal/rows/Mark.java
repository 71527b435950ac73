package dev.ensuite.helpers.postgres.internal.rows;

import dev.ensuite.helpers.postgres.internal.sql.Sql;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A fingerprint of a table. Every insert and update writes a row with a newer transaction id, and
 * every delete lowers the count, so a committed change always moves it, whatever route it took.
 *
 * @param sum of the rows' transaction ids, each counted from the run's first
 * @param newest the highest of those
 */
public record Mark(long rows, long sum, long newest) {
  public static final Mark EMPTY = new Mark(0, 0, 0);

  // A longer UNION would strain the parser's stack.
  private static final int PER_QUERY = 500;

  /**
   * Scans the tables with these numbers. Ages are cheaper to add up than ids, and one aggregate is
   * cheaper to set up than one a table.
   */
  public static Map<Integer, Mark> of(
      Connection connection, List<Table> tables, BitSet which, long anchorAge) throws SQLException {
    Map<Integer, Mark> marks = new HashMap<>();
    List<String> ages = new ArrayList<>();
    for (int i = which.nextSetBit(0); i >= 0; i = which.nextSetBit(i + 1)) {
      marks.put(i, EMPTY);
      ages.add("SELECT " + i + ", age(xmin) FROM ONLY " + tables.get(i).name());
    }
    for (int from = 0; from < ages.size(); from += PER_QUERY) {
      Sql.repeated(
          connection,
          "SELECT number, count(*), sum(age), min(age) FROM ("
              + String.join(
                  " UNION ALL ", ages.subList(from, Math.min(ages.size(), from + PER_QUERY)))
              + ") AS ages(number, age) GROUP BY number",
          row -> marks.put(row.getInt(1), read(row, anchorAge)));
    }
    return marks;
  }

  /** Reads from the second column on. {@code anchorAge} is from the same transaction. */
  public static Mark read(ResultSet row, long anchorAge) throws SQLException {
    long rows = row.getLong(2);
    return new Mark(rows, rows * anchorAge - row.getLong(3), anchorAge - row.getLong(4));
  }
}
