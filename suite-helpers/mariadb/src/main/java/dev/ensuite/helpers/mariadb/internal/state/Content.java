package dev.ensuite.helpers.mariadb.internal.state;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What a table or sequence holds.
 *
 * @param rows never changed; a value may be null
 * @param counter the next AUTO_INCREMENT or sequence value
 */
record Content(List<List<String>> rows, String counter) {
  static final String FIRST = "1";
  static final Content EMPTY = new Content(List.of(), FIRST);

  boolean hasRowsOf(Content other) {
    return rows.equals(other.rows);
  }

  /** Returns the rows that the other lacks, counting equal ones. */
  List<List<String>> rowsNotIn(Content other) {
    Map<List<String>, Integer> theirs = new HashMap<>();
    other.rows.forEach(row -> theirs.merge(row, 1, Integer::sum));
    List<List<String>> own = new ArrayList<>();
    for (List<String> row : rows) {
      if (theirs.merge(row, -1, Integer::sum) < 0) {
        own.add(row);
      }
    }
    return own;
  }
}
