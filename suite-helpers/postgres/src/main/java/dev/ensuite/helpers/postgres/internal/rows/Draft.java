package dev.ensuite.helpers.postgres.internal.rows;

import dev.ensuite.helpers.postgres.internal.sql.Batch;
import java.nio.LongBuffer;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.LongPredicate;
import java.util.stream.LongStream;

/**
 * A table's layout as one transaction sees and changes it. It counts only once that has committed.
 */
public final class Draft {
  private static final int BLOCKS_PER_QUERY = 500;

  final Table table;
  private final Layout layout;
  private final int file;
  private final Map<Integer, Page> pages = new TreeMap<>();
  private final List<long[]> gone = new ArrayList<>();

  /** {@code file} is the number that the table's file has now. */
  public Draft(Table table, Layout layout, int file) {
    this.table = table;
    this.layout = layout;
    this.file = file;
  }

  /** Compares these blocks with the layout, once the batch has run. */
  public void look(Batch batch, BitSet blocks) throws SQLException {
    String sql =
        "SELECT b.number, (SELECT string_agg(tidsend(t.ctid) || xidsend(t.xmin), '') FROM ONLY "
            + table.name()
            + " t WHERE t.ctid >= ('(' || b.number || ',0)')::tid AND t.ctid < ('(' || b.number + 1"
            + " || ',0)')::tid) FROM unnest(?::int[]) b(number)";
    for (int block = blocks.nextSetBit(0); block >= 0; ) {
      StringJoiner some = new StringJoiner(",", "{", "}");
      for (int count = 0; block >= 0 && count < BLOCKS_PER_QUERY; count++) {
        some.add(Integer.toString(block));
        block = blocks.nextSetBit(block + 1);
      }
      batch.add(sql, row -> see(row.getInt(1), Page.of(row.getBytes(2))), some.toString());
      if (block >= 0) {
        batch.run(); // or all the results would be in memory at once
      }
    }
  }

  private void see(int block, Page now) {
    Page old = layout.page(block);
    boolean sameFile = file == layout.file();
    long[] lost = new long[old.ids.length];
    int count = 0;
    for (int slot = 0; slot < old.ids.length; slot++) {
      if (sameFile && slot < now.ids.length && old.writers[slot] == now.writers[slot]) {
        now.ids[slot] = old.ids[slot];
      } else if (old.writers[slot] != 0) {
        lost[count++] = old.ids[slot];
      }
    }
    boolean changed = count > 0;
    for (int slot = 0; slot < now.ids.length && !changed; slot++) {
      changed = now.writers[slot] != 0 && now.ids[slot] == 0;
    }
    if (changed) {
      pages.put(block, now);
      gone.add(Arrays.copyOf(lost, count));
    }
  }

  public boolean hasChanges() {
    return !pages.isEmpty();
  }

  /** Returns the ids of the rows that have gone since the last call. */
  long[] takeGone() {
    long[] all = Ids.NONE;
    if (!gone.isEmpty()) {
      all = new long[gone.stream().mapToInt(ids -> ids.length).sum()];
      LongBuffer filling = LongBuffer.wrap(all);
      gone.forEach(filling::put);
      gone.clear();
    }
    return Ids.sorted(all);
  }

  /** Returns the places of the rows that have no id, in order. */
  long[] newPlaces() {
    LongStream.Builder places = LongStream.builder();
    pages.forEach(
        (block, page) -> {
          for (int slot = 0; slot < page.ids.length; slot++) {
            if (page.writers[slot] != 0 && page.ids[slot] == 0) {
              places.add(Page.place(block, slot));
            }
          }
        });
    return places.build().toArray();
  }

  /** Returns the places of so many rows. It starts from the end, where restored rows lie. */
  long[] placesOf(LongPredicate wanted, long count) {
    long[] places = new long[(int) count];
    int found = 0;
    int block = count == 0 ? 0 : layout.blocks();
    while (found < count && block > 0) {
      Page page = page(--block);
      for (int slot = 0; slot < page.ids.length; slot++) {
        if (page.ids[slot] != 0 && wanted.test(page.ids[slot])) {
          places[found++] = Page.place(block, slot);
        }
      }
    }
    return places;
  }

  private Page page(int block) {
    return pages.getOrDefault(block, layout.page(block));
  }

  /** With zeros it empties the place. Returns the id that was there. */
  long put(long place, int writer, long id) {
    int block = Page.block(place);
    int slot = Page.slot(place);
    Page page = pages.get(block);
    if (page == null || slot >= page.ids.length) {
      page = page(block).copy((slot | 15) + 1); // with room for the next few
      pages.put(block, page);
    }
    long old = page.ids[slot];
    page.writers[slot] = writer;
    page.ids[slot] = id;
    return old;
  }

  public void commit() {
    layout.update(file, pages);
  }
}
