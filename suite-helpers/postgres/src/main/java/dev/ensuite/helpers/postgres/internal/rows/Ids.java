package dev.ensuite.helpers.postgres.internal.rows;

import java.util.Arrays;

/** Sets of rows, as sorted arrays of their ids. An id may come more than once. */
final class Ids {
  static final long[] NONE = {};

  private Ids() {}

  static long[] sorted(long[] ids) {
    Arrays.sort(ids);
    return ids;
  }

  static long[] plus(long[] some, long[] more) {
    long[] all = Arrays.copyOf(some, some.length + more.length);
    System.arraycopy(more, 0, all, some.length, more.length);
    return sorted(all);
  }

  /** Each id of {@code others} takes away one. */
  static long[] minus(long[] ids, long[] others) {
    long[] left = new long[ids.length];
    int count = 0;
    int other = 0;
    for (long id : ids) {
      while (other < others.length && others[other] < id) {
        other++;
      }
      if (other < others.length && others[other] == id) {
        other++;
      } else {
        left[count++] = id;
      }
    }
    return count == ids.length ? left : Arrays.copyOf(left, count);
  }
}
