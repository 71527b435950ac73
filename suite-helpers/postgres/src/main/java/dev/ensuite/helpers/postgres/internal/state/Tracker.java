package dev.ensuite.helpers.postgres.internal.state;

import dev.ensuite.helpers.postgres.internal.rows.Content;
import dev.ensuite.helpers.postgres.internal.rows.Draft;
import dev.ensuite.helpers.postgres.internal.rows.Layout;
import dev.ensuite.helpers.postgres.internal.rows.RowReader;
import dev.ensuite.helpers.postgres.internal.rows.RowWriter;
import dev.ensuite.helpers.postgres.internal.server.Server;
import dev.ensuite.helpers.postgres.internal.sql.Batch;
import dev.ensuite.helpers.postgres.internal.sql.Sql;
import dev.ensuite.helpers.postgres.internal.wal.Follower;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Knows which state a database was last in, and reads or writes back just what has changed since.
 * Each method is one transaction on the control connection. Not thread-safe.
 */
public final class Tracker {
  private static final int DEAD_ROWS_BEFORE_VACUUM = 300;

  /** A state, and where its rows lie in a database and in each copy of that. */
  public record Image(State state, List<Layout> layouts) {}

  private final Schema schema;
  private final Finder finder;
  private final long[] deadRows;
  private State state;

  // The tables that a failed write was rewriting. The next one keeps other writers out of them.
  private final Set<String> contested = new TreeSet<>();

  /**
   * Starts with a copy of the database that has the image, or with null reads its schema and rows.
   */
  public Tracker(Server server, Connection control, @Nullable Image known) throws SQLException {
    Follower follower = new Follower(server.wal);
    follower.begin(control, "");
    schema = known == null ? new Schema(server, control) : known.state.schema();
    Layout[] layouts = new Layout[schema.tables.size()];
    Arrays.setAll(layouts, i -> known == null ? new Layout() : known.layouts.get(i).copy());
    deadRows = new long[layouts.length];
    finder = new Finder(control, follower, schema, layouts);
    if (known == null) {
      state = State.empty(schema);
      Finder.Look look = finder.everything(control);
      Map<Integer, Content> rows = new HashMap<>();
      for (Map.Entry<Integer, Draft> table : look.tables().entrySet()) {
        rows.put(table.getKey(), new RowReader(control, server.rows).readAll(table.getValue()));
      }
      adopt(control, look, rows);
    } else {
      state = known.state; // the first look is a scan, in case a pool has reached the copy already
      Sql.run(control, "COMMIT");
    }
  }

  /**
   * For a copy that nobody can have reached. It must have been made by files: their checkpoint has
   * the next value of each sequence logged.
   */
  public void skipFirstScan() {
    finder.trustLog();
  }

  public State state() {
    return state;
  }

  public Image image() {
    return new Image(state, Arrays.stream(finder.layouts).map(Layout::copy).toList());
  }

  /** Names the change for which the last call gave up. */
  public String unrestorable() {
    return finder.unrestorable();
  }

  /** Stops following the log, until the next call. Safe on any thread. */
  public void rest() {
    finder.follower.close();
  }

  /** Returns the state that the database is in now, or nothing if the schema has changed. */
  public Optional<State> read(Connection control) throws SQLException {
    Finder.Look look = finder.changes(control, "");
    if (look == null) {
      Sql.run(control, "COMMIT");
      return Optional.empty();
    }
    adopt(control, look, readRows(control, look, table -> true));
    return Optional.of(state);
  }

  private void adopt(Connection control, Finder.Look look, Map<Integer, Content> rows)
      throws SQLException {
    State now = state.with(rows, look.sequences());
    Sql.run(control, "COMMIT");
    finder.commit(look, 0);
    state = now;
  }

  private Map<Integer, Content> readRows(Connection control, Finder.Look look, IntPredicate which)
      throws SQLException {
    Map<Integer, Content> read = new HashMap<>();
    RowReader reader = new RowReader(control, schema.server.rows);
    for (Map.Entry<Integer, Draft> table : look.tables().entrySet()) {
      int i = table.getKey();
      if (which.test(i)) {
        read.put(i, reader.read(table.getValue(), state.tables().get(i)));
      }
    }
    return read;
  }

  /**
   * Puts the database in a state of the same schema. Returns false if its schema has changed.
   *
   * @param butIdBlocks whether what has handed out blocks of ids stays where it is
   */
  public boolean write(Connection control, State wanted, boolean butIdBlocks) throws SQLException {
    String locks =
        contested.isEmpty() ? "" : "LOCK " + String.join(", ", contested) + " IN EXCLUSIVE MODE; ";
    Set<String> locked = Set.copyOf(contested);
    contested.clear();
    Finder.Look look = finder.changes(control, locks);
    if (look == null) {
      Sql.run(control, "COMMIT");
      return false;
    }
    contested.addAll(locked);
    State present =
        butIdBlocks
            ? state.with(readRows(control, look, schema::givesBlocks), look.sequences())
            : state;
    State target = butIdBlocks ? IdBlocks.keptFrom(present, wanted) : wanted;
    Batch batch = new Batch(control);
    writeRows(batch, look, present, target);
    writeSequences(batch, look, target, butIdBlocks);
    long[] transaction = {0};
    batch.add(
        "SELECT pg_current_xact_id_if_assigned()::text", row -> transaction[0] = row.getLong(1));
    batch.add("COMMIT", row -> {});
    batch.run();
    finder.commit(look, transaction[0]);
    contested.clear();
    state = target;
    vacuum(control, look.tables().keySet());
    return true;
  }

  @SuppressWarnings("ReferenceEquality") // states share the lists in which they agree
  private void writeRows(Batch batch, Finder.Look look, State present, State target)
      throws SQLException {
    for (int i = 0; present.tables() != target.tables() && i < deadRows.length; i++) {
      if (present.tables().get(i) != target.tables().get(i)) {
        look.tables().computeIfAbsent(i, finder::draft);
      }
    }
    RowWriter writer = new RowWriter(batch, schema.server.rows);
    String unchecked =
        !schema.skipsChecks()
            ? ""
            : look.tables().keySet().stream()
                .map(i -> Long.toString(schema.tables.get(i).oid()))
                .collect(Collectors.joining(","));
    setChecks(batch, unchecked, false);
    for (Map.Entry<Integer, Draft> table : look.tables().entrySet()) {
      int i = table.getKey();
      if (table.getValue().hasChanges() || present.tables().get(i) != target.tables().get(i)) {
        contested.add("ONLY " + schema.tables.get(i).name());
        deadRows[i] +=
            1 + writer.write(table.getValue(), present.tables().get(i), target.tables().get(i));
      }
    }
    setChecks(batch, unchecked, true);
  }

  /**
   * No statement turns a CHECK off. So the catalogs hide those of the tables, and those of all
   * domains, for a part of our transaction. Nobody else ever sees that.
   */
  private static void setChecks(Batch batch, String tables, boolean on) throws SQLException {
    if (!tables.isEmpty()) {
      String checks =
          "(SELECT count(*) FROM pg_constraint WHERE conrelid = c.oid AND contype = 'c')";
      batch.add(
          "UPDATE pg_class c SET relchecks = "
              + (on ? checks : "0")
              + " WHERE oid = ANY (?::oid[]) AND "
              + checks
              + " > 0",
          row -> {},
          "{" + tables + "}");
      batch.add(
          "UPDATE pg_constraint SET contype = "
              + (on ? "'c'" : "'-'")
              + " WHERE contypid >= 16384 AND contype IN ('c', '-')",
          row -> {});
    }
  }

  /** Setting a sequence, even to where it is, makes its next move show in the log. */
  @SuppressWarnings("ReferenceEquality") // as above
  private void writeSequences(Batch batch, Finder.Look look, State target, boolean butIdBlocks)
      throws SQLException {
    Map<Integer, Schema.Position> now = new TreeMap<>(look.sequences());
    for (int i = 0; state.sequences() != target.sequences() && i < schema.sequences.size(); i++) {
      if (!state.sequences().get(i).equals(target.sequences().get(i))) {
        now.putIfAbsent(i, state.sequences().get(i));
      }
    }
    for (Map.Entry<Integer, Schema.Position> each : now.entrySet()) {
      int i = each.getKey();
      Schema.Sequence sequence = schema.sequences.get(i);
      Schema.Position wanted = target.sequences().get(i);
      boolean inUse = butIdBlocks && schema.givesBlocks(sequence);
      if (!wanted.equals(each.getValue()) || (look.silent().get(i) && !inUse)) {
        batch.add(
            "SELECT setval(?::oid, ?::int8, ?::bool)",
            row -> {},
            Long.toString(sequence.oid()),
            Long.toString(wanted.value()),
            Boolean.toString(wanted.called()));
        look.silent().clear(i);
      }
    }
  }

  /** Dead rows would slow the tests' own queries. */
  private void vacuum(Connection control, Set<Integer> tables) throws SQLException {
    for (int i : tables) {
      if (deadRows[i] > DEAD_ROWS_BEFORE_VACUUM + state.tables().get(i).size) {
        deadRows[i] = 0;
        Sql.run(control, "VACUUM (SKIP_LOCKED, TRUNCATE false) " + schema.tables.get(i).name());
      }
    }
  }
}
