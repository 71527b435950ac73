package dev.ensuite.helpers.postgres.internal.rows;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * The rows in one block of a table, by their slot. A slot and the transaction that wrote it tell a
 * row from any other that has lain there. Only the draft that made a page changes it.
 */
final class Page {
  static final Page EMPTY = new Page(new int[0], Ids.NONE);

  /** 0 where there is no row. */
  final int[] writers;

  /** 0 for a row whose text we have not read. */
  final long[] ids;

  Page(int[] writers, long[] ids) {
    this.writers = writers;
    this.ids = ids;
  }

  /** Reads ten bytes for each row: its block, its slot and its transaction. */
  static Page of(byte @Nullable [] rows) {
    if (rows == null) {
      return EMPTY;
    }
    ByteBuffer bytes = ByteBuffer.wrap(rows);
    int slots = 0;
    for (int at = 0; at < rows.length; at += 10) {
      slots = Math.max(slots, bytes.getChar(at + 4) + 1);
    }
    Page page = EMPTY.copy(slots);
    for (int at = 0; at < rows.length; at += 10) {
      page.writers[bytes.getChar(at + 4)] = bytes.getInt(at + 6);
    }
    return page;
  }

  Page copy(int leastSlots) {
    int slots = Math.max(leastSlots, ids.length);
    return new Page(Arrays.copyOf(writers, slots), Arrays.copyOf(ids, slots));
  }

  /** A row's place as one number. */
  static long place(int block, int slot) {
    return (long) block << 16 | slot;
  }

  static int block(long place) {
    return (int) (place >>> 16);
  }

  static int slot(long place) {
    return (int) (place & 0xffff);
  }

  /** Returns the text of a tid[]. */
  static String places(long[] places, int from, int to) {
    StringJoiner text = new StringJoiner(",", "{", "}");
    for (int i = from; i < Math.min(to, places.length); i++) {
      text.add("\"(" + block(places[i]) + "," + slot(places[i]) + ")\"");
    }
    return text.toString();
  }
}
