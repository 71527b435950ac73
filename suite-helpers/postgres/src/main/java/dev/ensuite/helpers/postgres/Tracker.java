package dev.ensuite.helpers.postgres;

import dev.ensuite.helpers.postgres.internal.sql.Sql;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyIn;

/**
 * Knows which state a database was last in, finds what has changed since, and writes back just
 * that. Each method is one transaction on the control connection. Not thread-safe.
 */
final class Tracker {
  // Below this, writing a table afresh is as quick as looking for the rows that were added.
  private static final int SMALL_TABLE_ROWS = 20;
  private static final int DEAD_ROWS_BEFORE_VACUUM = 300;

  /** The database as one transaction sees it. */
  @SuppressWarnings("ArrayRecordComponent") // never compared
  private record Look(
      String clock, long anchorAge, Mark[] marks, List<Schema.Position> sequences) {}

  private final Catalogs catalogs;
  private final Schema schema;
  private final long[] deadRows;

  private State state;
  private Mark[] marks;
  private Mark catalogMark;

  // The server's pg_current_snapshot() when the marks were right. While it stands, nothing has been
  // committed in any database, and only sequences can have moved.
  private String quietAt = "";

  // The tables that a failed write was rewriting. The next one keeps other writers out of them.
  private final Set<String> contested = new TreeSet<>();

  private String unrestorable = "";

  /** Starts with a database that is in the given state, or with null reads its schema and rows. */
  Tracker(Server server, Connection control, @Nullable State known) throws SQLException {
    catalogs = server.catalogs;
    long anchorAge = Long.parseLong(Sql.value(control, "BEGIN; SELECT " + catalogs.anchorAge()));
    schema = known == null ? new Schema(server, control) : known.schema();
    deadRows = new long[schema.tables.size()];
    catalogMark = catalogs.mark(control, anchorAge);
    marks = schema.marks(control, anchorAge);
    List<State.Rows> tables = new ArrayList<>();
    for (int i = 0; known == null && i < marks.length; i++) {
      tables.add(copyOut(control, schema.tables.get(i), marks[i]));
    }
    state = known == null ? new State(schema, tables, schema.positions(control)) : known;
    Sql.run(control, "COMMIT");
  }

  State state() {
    return state;
  }

  /** Names the change for which the last call gave up. */
  String unrestorable() {
    return unrestorable;
  }

  /** Begins the transaction. Returns null if the schema has changed. */
  private @Nullable Look look(Connection control, String locks) throws SQLException {
    Look begun =
        Sql.repeated(
                control,
                "BEGIN; " + locks + "SELECT pg_current_snapshot()::text, " + catalogs.anchorAge(),
                row -> new Look(row.getString(1), row.getLong(2), marks, List.of()))
            .get(0);
    Mark[] now = marks;
    if (!begun.clock.equals(quietAt)) {
      Mark catalogNow = catalogs.mark(control, begun.anchorAge);
      if (!catalogNow.equals(catalogMark) && !catalogs.hash(control).equals(schema.hash)) {
        unrestorable = "the schema";
        return null;
      }
      catalogMark = catalogNow;
      now = schema.marks(control, begun.anchorAge);
    }
    for (int i = 0; i < now.length; i++) {
      if (!schema.tables.get(i).reloadable() && !now[i].equals(marks[i])) {
        unrestorable = "the table " + schema.tables.get(i).name();
        return null;
      }
    }
    return new Look(begun.clock, begun.anchorAge, now, schema.positions(control));
  }

  /** Returns the state that the database is in now, or nothing if the schema has changed. */
  Optional<State> read(Connection control) throws SQLException {
    Look look = look(control, "");
    if (look != null) {
      List<State.Rows> tables = new ArrayList<>(state.tables());
      for (int i = 0; i < marks.length; i++) {
        if (!look.marks[i].equals(marks[i])) {
          tables.set(i, copyOut(control, schema.tables.get(i), look.marks[i]));
        }
      }
      state = new State(schema, tables, look.sequences);
      marks = look.marks;
      quietAt = look.clock;
    }
    Sql.run(control, "COMMIT");
    return look == null ? Optional.empty() : Optional.of(state);
  }

  /**
   * Puts the database in a state of the same schema. Returns false if its schema has changed.
   *
   * @param butIdBlocks whether what has handed out blocks of ids stays where it is
   */
  boolean write(Connection control, State wanted, boolean butIdBlocks) throws SQLException {
    String locks =
        contested.isEmpty() ? "" : "LOCK " + String.join(", ", contested) + " IN EXCLUSIVE MODE; ";
    Set<String> locked = Set.copyOf(contested);
    contested.clear();
    Look look = look(control, locks);
    if (look == null) {
      Sql.run(control, "COMMIT");
      return false;
    }
    State present = state;
    State target = wanted;
    Mark[] before = marks.clone();
    if (butIdBlocks) {
      present = withIdTables(control, look, before);
      target = IdBlocks.keptFrom(new State(schema, present.tables(), look.sequences), wanted);
    }
    contested.addAll(locked);
    Mark[] after = look.marks.clone();
    List<Integer> reloads = new ArrayList<>();
    StringBuilder sql = new StringBuilder();
    boolean trimmed = false;
    for (int i = 0; i < after.length; i++) {
      boolean sameRows = present.tables().get(i) == target.tables().get(i);
      if (sameRows && after[i].equals(before[i])) {
        continue;
      }
      contested.add("ONLY " + schema.tables.get(i).name());
      if (sameRows
          && marks[i].rows() > SMALL_TABLE_ROWS
          && after[i].rows() > marks[i].rows()
          && deleteAddedRows(control, i, look.anchorAge)) {
        deadRows[i] += after[i].rows() - marks[i].rows();
        after[i] = marks[i];
        trimmed = true;
      } else {
        deadRows[i] += after[i].rows() + 1;
        reloads.add(i);
        sql.append("DELETE FROM ONLY ").append(schema.tables.get(i).name()).append(';');
      }
    }
    appendSetvals(sql, look.sequences, target.sequences());
    String clock = look.clock;
    if (trimmed || !sql.isEmpty()) {
      clock = reload(control, sql.toString(), reloads, target, after, look.clock);
    } else {
      Sql.run(control, "COMMIT");
    }
    contested.clear();
    state = target;
    marks = after;
    quietAt = clock;
    vacuum(control);
    return true;
  }

  /** Returns the known state with the id tables as they are now, and updates their marks. */
  private State withIdTables(Connection control, Look look, Mark[] known) throws SQLException {
    List<State.Rows> tables = new ArrayList<>(state.tables());
    for (int i = 0; i < known.length; i++) {
      if (!look.marks[i].equals(known[i]) && schema.givesBlocks(i)) {
        tables.set(i, copyOut(control, schema.tables.get(i)));
        known[i] = look.marks[i];
      }
    }
    return new State(schema, tables, state.sequences());
  }

  private void appendSetvals(
      StringBuilder sql, List<Schema.Position> now, List<Schema.Position> wanted) {
    for (int i = 0; i < wanted.size(); i++) {
      Schema.Position position = wanted.get(i);
      if (!position.equals(now.get(i))) {
        sql.append(
            "SELECT setval("
                + Sql.text(schema.sequences.get(i).name())
                + ", "
                + position.value()
                + ", "
                + position.called()
                + ");");
      }
    }
  }

  /** Commits, and returns the server's clock if no other transaction came between, or else "". */
  private String reload(
      Connection control,
      String deletes,
      List<Integer> tables,
      State target,
      Mark[] after,
      String clockBefore)
      throws SQLException {
    long transaction = Long.parseLong(Sql.value(control, deletes + "SELECT pg_current_xact_id()"));
    for (int i : tables) {
      byte[] rows = target.tables().get(i).bytes;
      long count = 0;
      if (rows.length > 0) {
        CopyIn copy =
            control
                .unwrap(PGConnection.class)
                .getCopyAPI()
                .copyIn("COPY " + schema.tables.get(i).name() + " FROM STDIN");
        copy.writeToCopy(rows, 0, rows.length);
        count = copy.endCopy();
      }
      after[i] = Mark.ofRowsWrittenBy(transaction - catalogs.anchor, count);
    }
    String clock = Sql.value(control, "COMMIT; SELECT pg_current_snapshot()");
    return clockBefore.equals(idleAt(transaction)) && clock.equals(idleAt(transaction + 1))
        ? clock
        : "";
  }

  private static String idleAt(long nextTransaction) {
    return nextTransaction + ":" + nextTransaction + ":";
  }

  /** Returns whether that was all that had changed. */
  private boolean deleteAddedRows(Connection control, int table, long anchorAge)
      throws SQLException {
    String delete =
        "DELETE FROM ONLY "
            + schema.tables.get(table).name()
            + " WHERE age(xmin) < "
            + (anchorAge - marks[table].newest());
    return Sql.rows(
            control,
            delete + ";" + Mark.query(schema.ages(table)),
            row -> Mark.read(row, anchorAge))
        .equals(List.of(marks[table]));
  }

  /** Dead rows would slow every later look. */
  private void vacuum(Connection control) throws SQLException {
    for (int i = 0; i < deadRows.length; i++) {
      if (deadRows[i] > DEAD_ROWS_BEFORE_VACUUM + marks[i].rows()) {
        deadRows[i] = 0;
        Sql.run(control, "VACUUM (SKIP_LOCKED, TRUNCATE false) " + schema.tables.get(i).name());
      }
    }
  }

  private static State.Rows copyOut(Connection control, Schema.Table table, Mark mark)
      throws SQLException {
    return table.reloadable() && mark.rows() > 0 ? copyOut(control, table) : State.Rows.NONE;
  }

  static State.Rows copyOut(Connection control, Schema.Table table) throws SQLException {
    ByteArrayOutputStream rows = new ByteArrayOutputStream();
    try {
      control
          .unwrap(PGConnection.class)
          .getCopyAPI()
          .copyOut("COPY " + table.name() + " TO STDOUT", rows);
    } catch (IOException e) {
      throw new SQLException("Cannot read " + table.name(), e);
    }
    return new State.Rows(rows.toByteArray());
  }
}
