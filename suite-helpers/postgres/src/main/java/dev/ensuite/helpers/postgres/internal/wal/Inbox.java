package dev.ensuite.helpers.postgres.internal.wal;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The pages of one database that have been written and not yet dealt with. Guarded by its log. */
final class Inbox {
  private static final int MAX_TRANSACTIONS = 10_000;

  private static final class Writer {
    final Set<Long> pages = new HashSet<>();
    boolean ended;
  }

  private final Map<Integer, Writer> writers = new HashMap<>();
  private final Set<Long> settled = new HashSet<>();
  private boolean lost;

  void add(int transaction, long page) {
    if (writers.size() > MAX_TRANSACTIONS) {
      lose();
    }
    if (!lost) {
      writers.computeIfAbsent(transaction, id -> new Writer()).pages.add(page);
    }
  }

  void ended(int transaction) {
    Writer writer = writers.get(transaction);
    if (writer != null) {
      writer.ended = true;
    }
  }

  void lose() {
    lost = true;
    writers.clear();
  }

  /**
   * Returns null if some are missing. The pages of a transaction that the moment does not yet see
   * come again, since it may commit without another write.
   */
  @Nullable Set<Long> pagesAt(Moment moment, int but) {
    writers.remove(but);
    Set<Long> all = new HashSet<>(settled);
    for (Iterator<Map.Entry<Integer, Writer>> each = writers.entrySet().iterator();
        each.hasNext(); ) {
      Map.Entry<Integer, Writer> writer = each.next();
      all.addAll(writer.getValue().pages);
      if (moment.isAfter(writer.getKey(), writer.getValue().ended)) {
        settled.addAll(writer.getValue().pages);
        each.remove();
      }
    }
    return lost ? null : all;
  }

  void dealtWith() {
    settled.clear();
  }
}
