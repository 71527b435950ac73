package dev.ensuite.helpers.postgres;

import dev.ensuite.helpers.postgres.internal.sql.Sql;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/**
 * Hibernate and its like take a block of ids from a sequence or a table, and hand them out from
 * memory. An application that outlives a test must never get the same block twice.
 */
final class IdBlocks {
  // Far above what the parent's database will reach, and with the usual 50 far below 2^31.
  private static final long FIRST_BLOCK_OF_COPIES = 1_000_000;

  private IdBlocks() {}

  /** Returns {@code wanted}, with whatever gives blocks as far on as it is in {@code now}. */
  static State keptFrom(State now, State wanted) {
    Schema schema = wanted.schema();
    List<State.Rows> tables = new ArrayList<>(wanted.tables());
    for (int i = 0; i < tables.size(); i++) {
      if (schema.givesBlocks(i)) {
        tables.set(i, now.tables().get(i));
      }
    }
    List<Schema.Position> positions = new ArrayList<>(wanted.sequences());
    for (int i = 0; i < positions.size(); i++) {
      Schema.Position at = now.sequences().get(i);
      if (schema.givesBlocks(schema.sequences.get(i))
          && at.called()
          && at.value() >= positions.get(i).value()) {
        positions.set(i, at);
      }
    }
    return new State(schema, tables, positions);
  }

  /** Like {@link #keptFrom}, from a database whose schema has changed and may have lost some. */
  static State keptFrom(Connection changed, State wanted) {
    Schema schema = wanted.schema();
    List<State.Rows> tables = new ArrayList<>(wanted.tables());
    List<Schema.Position> positions = new ArrayList<>(wanted.sequences());
    for (int i = 0; i < tables.size(); i++) {
      try {
        if (schema.givesBlocks(i)) {
          tables.set(i, Tracker.copyOut(changed, schema.tables.get(i)));
        }
      } catch (SQLException dropped) {
        // It starts anew.
      }
    }
    for (int i = 0; i < positions.size(); i++) {
      Schema.Sequence sequence = schema.sequences.get(i);
      try {
        if (schema.givesBlocks(sequence)) {
          positions.set(
              i,
              Sql.rows(
                      changed,
                      "SELECT last_value, is_called FROM " + sequence.name(),
                      row -> new Schema.Position(row.getLong(1), row.getBoolean(2)))
                  .get(0));
        }
      } catch (SQLException dropped) {
        // It starts anew.
      }
    }
    return keptFrom(new State(schema, tables, positions), wanted);
  }

  /** Returns a statement after which a copy's sequence gives the block with this number. */
  static String skipTo(String sequence, long block) {
    String value = "seqstart + seqincrement::numeric * " + (FIRST_BLOCK_OF_COPIES + block);
    return "SELECT setval(seqrelid, ("
        + value
        + ")::int8) FROM pg_sequence WHERE seqrelid = to_regclass("
        + Sql.text(sequence)
        + ") AND seqincrement > 1 AND "
        + value
        + " < least(seqmax, 2e9) AND "
        + value
        + " > coalesce(pg_sequence_last_value(seqrelid), 0)";
  }
}
