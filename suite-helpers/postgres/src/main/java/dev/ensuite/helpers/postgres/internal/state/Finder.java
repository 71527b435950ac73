package dev.ensuite.helpers.postgres.internal.state;

import dev.ensuite.helpers.postgres.internal.rows.Draft;
import dev.ensuite.helpers.postgres.internal.rows.Layout;
import dev.ensuite.helpers.postgres.internal.rows.Mark;
import dev.ensuite.helpers.postgres.internal.server.Catalogs;
import dev.ensuite.helpers.postgres.internal.sql.Batch;
import dev.ensuite.helpers.postgres.internal.sql.Sql;
import dev.ensuite.helpers.postgres.internal.wal.Follower;
import dev.ensuite.helpers.postgres.internal.wal.Wal;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds what has changed in a database. The log says which pages to look at; where it cannot, every
 * table is scanned for its {@link Mark}. Not thread-safe.
 */
final class Finder {
  // A value outside its row never changes without the row, and statistics only steer plans.
  private static final String FILES =
      "SELECT oid, relfilenode, relkind = 't' OR oid IN ('pg_statistic'::regclass,"
          + " 'pg_statistic_ext_data'::regclass) FROM pg_class WHERE relkind IN ('r', 'm', 'S',"
          + " 't') AND relfilenode <> 0";
  private static final int IGNORED = -1;

  /**
   * What one transaction has found, by the numbers of the tables and sequences.
   *
   * @param silent the sequences that can move without a record in the log
   */
  record Look(Map<Integer, Draft> tables, Map<Integer, Schema.Position> sequences, BitSet silent) {}

  final Follower follower;
  final Layout[] layouts;
  private final Catalogs catalogs;
  private final Schema schema;
  private final BitSet unlogged = new BitSet();
  private final int[] files;
  // A table's number, or a sequence's after those of the tables.
  private final Map<Integer, Integer> byFile = new HashMap<>();
  // The sequences that have to be read whatever the log says.
  private final BitSet watched = new BitSet();
  private Mark classes;
  private Mark ownCatalogs;
  private Mark sharedCatalogs;
  private String unrestorable = "";

  /** In a transaction, on a database that has the schema and had the layouts. */
  Finder(Connection control, Follower follower, Schema schema, Layout[] layouts)
      throws SQLException {
    this.follower = follower;
    this.schema = schema;
    this.layouts = layouts;
    catalogs = schema.server.catalogs;
    files = new int[layouts.length];
    for (int i = 0; i < layouts.length; i++) {
      unlogged.set(i, !schema.tables.get(i).logged());
    }
    classes = catalogs.mark(control, Catalogs.Part.CLASSES);
    ownCatalogs = catalogs.mark(control, Catalogs.Part.OTHERS);
    sharedCatalogs = catalogs.mark(control, Catalogs.Part.SHARED);
    readFiles(control);
  }

  private void readFiles(Connection control) throws SQLException {
    Map<Long, Integer> byOid = new HashMap<>();
    byFile.clear();
    Sql.rows(
        control,
        FILES,
        row ->
            row.getBoolean(3)
                ? byFile.put((int) row.getLong(2), IGNORED)
                : byOid.put(row.getLong(1), (int) row.getLong(2)));
    for (int i = 0; i < files.length; i++) {
      files[i] = byOid.getOrDefault(schema.tables.get(i).oid(), 0);
      byFile.put(files[i], i);
    }
    for (int i = 0; i < schema.sequences.size(); i++) {
      byFile.put(byOid.getOrDefault(schema.sequences.get(i).oid(), 0), files.length + i);
    }
    watched.set(0, schema.sequences.size());
  }

  /** Names the change for which the last look gave up. */
  String unrestorable() {
    return unrestorable;
  }

  Draft draft(int table) {
    return new Draft(schema.tables.get(table), layouts[table], files[table]);
  }

  /**
   * Goes on in the constructor's transaction, for layouts that are still empty. The drafts are left
   * for a reader to fill.
   */
  Look everything(Connection control) throws SQLException {
    BitSet kept = new BitSet();
    BitSet others = new BitSet();
    for (int i = 0; i < layouts.length; i++) {
      (schema.tables.get(i).kept() ? kept : others).set(i);
    }
    marks(control, others).forEach((i, mark) -> layouts[i] = Layout.only(mark, files[i]));
    Look look = look(control, Map.of());
    allBlocks(control, kept)
        .forEach(
            (i, blocks) -> {
              if (blocks.isEmpty()) {
                draft(i).commit();
              } else {
                look.tables.put(i, draft(i));
              }
            });
    return look;
  }

  /** Begins a transaction. Returns null for a change that writing rows back would not undo. */
  @Nullable Look changes(Connection control, String locks) throws SQLException {
    Set<Long> written = follower.begin(control, locks);
    Map<Integer, BitSet> blocks = new TreeMap<>();
    BitSet toScan = (BitSet) unlogged.clone();
    boolean inCatalogs = written == null || sort(written, blocks);
    if (written == null) {
      toScan.set(0, layouts.length);
      watched.set(0, schema.sequences.size());
    }
    if (!hasSchema(control, inCatalogs, written == null || written.contains(Wal.SHARED))) {
      unrestorable = "the schema";
      return null;
    }
    BitSet whole = new BitSet();
    for (int i = 0; i < files.length; i++) {
      if (files[i] != layouts[i].file()) {
        whole.set(i);
      }
    }
    for (int i :
        IntStream.concat(whole.stream(), blocks.keySet().stream().mapToInt(i -> i)).toArray()) {
      if (!schema.tables.get(i).kept()) {
        toScan.set(i);
        whole.clear(i);
        blocks.remove(i);
      }
    }
    for (Map.Entry<Integer, Mark> scanned : marks(control, toScan).entrySet()) {
      int i = scanned.getKey();
      boolean same = scanned.getValue().equals(layouts[i].mark(catalogs.anchor));
      if (schema.tables.get(i).kept()) {
        whole.set(i, whole.get(i) || !same);
      } else if (same) {
        layouts[i] = Layout.only(scanned.getValue(), files[i]);
      } else {
        return giveUp(i);
      }
    }
    blocks.putAll(allBlocks(control, whole));
    Look look = look(control, blocks);
    for (Map.Entry<Integer, Draft> table : look.tables.entrySet()) {
      if (table.getValue().hasChanges() && !schema.tables.get(table.getKey()).reloadable()) {
        return giveUp(table.getKey());
      }
    }
    return look;
  }

  private @Nullable Look giveUp(int table) {
    unrestorable = "the table " + schema.tables.get(table).name();
    return null;
  }

  /** Returns whether any page is not of a table or a sequence that we know. */
  private boolean sort(Set<Long> pages, Map<Integer, BitSet> blocks) {
    boolean others = false;
    for (long page : pages) {
      Integer owner =
          page == Wal.SHARED ? Integer.valueOf(IGNORED) : byFile.get((int) (page >>> 32));
      if (owner == null) {
        others = true;
      } else if (owner >= files.length) {
        watched.set(owner - files.length);
      } else if (owner != IGNORED) {
        blocks.computeIfAbsent(owner, table -> new BitSet()).set((int) page);
      }
    }
    return others;
  }

  private boolean hasSchema(Connection control, boolean checkOwn, boolean checkShared)
      throws SQLException {
    Mark own = checkOwn ? catalogs.mark(control, Catalogs.Part.OTHERS) : ownCatalogs;
    Mark shared = checkShared ? catalogs.mark(control, Catalogs.Part.SHARED) : sharedCatalogs;
    Mark classesNow = checkOwn ? catalogs.mark(control, Catalogs.Part.CLASSES) : classes;
    boolean others = !own.equals(ownCatalogs) || !shared.equals(sharedCatalogs);
    if (others || !classesNow.equals(classes)) {
      if (!(others
          ? catalogs.hash(control).equals(schema.hash)
          : catalogs.hasClassesOf(control, schema.hash))) {
        return false;
      }
      readFiles(control);
      classes = classesNow;
      ownCatalogs = own;
      sharedCatalogs = shared;
    }
    return true;
  }

  private Map<Integer, Mark> marks(Connection control, BitSet tables) throws SQLException {
    return tables.isEmpty()
        ? Map.of()
        : Mark.of(control, schema.tables, tables, catalogs.anchorAge(control));
  }

  private Map<Integer, BitSet> allBlocks(Connection control, BitSet tables) throws SQLException {
    Map<Integer, BitSet> blocks = new TreeMap<>();
    if (!tables.isEmpty()) {
      Iterator<Integer> numbers = tables.stream().iterator();
      Batch batch = new Batch(control);
      batch.add(
          "SELECT pg_relation_size(oid) / current_setting('block_size')::int FROM unnest(?::oid[])"
              + " oid",
          row -> {
            int i = numbers.next();
            blocks
                .computeIfAbsent(i, table -> new BitSet())
                .set(0, Math.max(row.getInt(1), layouts[i].blocks()));
          },
          tables.stream()
              .mapToObj(i -> Long.toString(schema.tables.get(i).oid()))
              .collect(Collectors.joining(",", "{", "}")));
      batch.run();
    }
    return blocks;
  }

  private Look look(Connection control, Map<Integer, BitSet> blocks) throws SQLException {
    Look look = new Look(new TreeMap<>(), new TreeMap<>(), new BitSet());
    Batch batch = new Batch(control);
    for (Map.Entry<Integer, BitSet> table : blocks.entrySet()) {
      Draft draft = draft(table.getKey());
      draft.look(batch, table.getValue());
      look.tables.put(table.getKey(), draft);
    }
    for (int at = watched.nextSetBit(0); at >= 0; at = watched.nextSetBit(at + 1)) {
      int i = at;
      // From the sequence itself: pg_sequences hides a setval(n, false). One record in the log
      // covers 32 values.
      batch.add(
          "SELECT last_value, is_called, log_cnt > 0 FROM " + schema.sequences.get(i).name(),
          row -> {
            look.sequences.put(i, new Schema.Position(row.getLong(1), row.getBoolean(2)));
            look.silent.set(i, row.getBoolean(3));
          });
    }
    batch.run();
    return look;
  }

  /** Takes over what a look has found and done, once its transaction has committed. */
  /** Takes the database to be as the layouts say, so that only the log need be read from now. */
  void trustLog() {
    for (int i = 0; i < schema.sequences.size(); i++) {
      watched.set(i, !schema.sequences.get(i).logged());
    }
    follower.dealtWith(0);
  }

  void commit(Look look, long transaction) {
    look.tables.values().forEach(Draft::commit);
    for (int i : look.sequences.keySet()) {
      watched.set(i, look.silent.get(i) || !schema.sequences.get(i).logged());
    }
    follower.dealtWith(transaction);
  }
}
