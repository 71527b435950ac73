package dev.ensuite.helpers.postgres.internal.wal;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HashSet;
import java.util.Set;

/**
 * A transaction's view of the others, and how far the log had come just after it was taken.
 *
 * @param oldest every transaction before this one had ended
 * @param next none from this one on had
 * @param running those in between that had not, apart from subtransactions
 * @param written how much of the log was in its files
 */
record Moment(int oldest, int next, Set<Integer> running, long logged, long written) {
  static final String QUERY =
      "SELECT pg_current_snapshot()::text, pg_current_wal_insert_lsn() - '0/0',"
          + " pg_current_wal_lsn() - '0/0'";

  static Moment read(ResultSet row) throws SQLException {
    String[] parts = row.getString(1).split(":", -1);
    Set<Integer> running = new HashSet<>();
    for (String id : parts[2].split(",", -1)) {
      if (!id.isEmpty()) {
        running.add((int) Long.parseLong(id));
      }
    }
    return new Moment(
        (int) Long.parseLong(parts[0]),
        (int) Long.parseLong(parts[1]),
        running,
        row.getLong(2),
        row.getLong(3));
  }

  /** One that has logged its own end is no subtransaction that waits for its parent. Ids wrap. */
  boolean isAfter(int transaction, boolean loggedItsEnd) {
    return transaction == Records.AT_ONCE
        || transaction - oldest < 0
        || (loggedItsEnd && transaction - next < 0 && !running.contains(transaction));
  }
}
