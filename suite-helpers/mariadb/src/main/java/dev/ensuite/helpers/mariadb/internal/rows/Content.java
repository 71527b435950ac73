package dev.ensuite.helpers.mariadb.internal.rows;

import dev.ensuite.helpers.mariadb.internal.schema.Table;

/**
 * What a table or sequence holds.
 *
 * @param counter the next AUTO_INCREMENT or sequence value
 */
public record Content(Rows rows, String counter) {
  public static final Content EMPTY = new Content(Rows.NONE, Table.FIRST);

  public boolean isLike(Content other) {
    return counter.equals(other.counter) && rows.isLike(other.rows);
  }
}
