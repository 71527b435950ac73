package dev.ensuite.helpers.postgres.internal.state;

import dev.ensuite.helpers.postgres.internal.rows.Content;
import dev.ensuite.helpers.postgres.internal.rows.Draft;
import dev.ensuite.helpers.postgres.internal.rows.Layout;
import dev.ensuite.helpers.postgres.internal.rows.RowReader;
import dev.ensuite.helpers.postgres.internal.sql.Sql;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Hibernate and its like take a block of ids from a sequence or a table, and hand them out from
 * memory. An application that outlives a test must never get the same block twice.
 */
public final class IdBlocks {
  // Far above what the parent's database will reach, and with the usual 50 far below 2^31.
  private static final long FIRST_BLOCK_OF_COPIES = 1_000_000;

  private IdBlocks() {}

  /** Returns {@code wanted}, with whatever gives blocks as far on as it is in {@code now}. */
  public static State keptFrom(State now, State wanted) {
    Schema schema = wanted.schema();
    Map<Integer, Content> tables = new HashMap<>();
    for (int i = 0; i < schema.tables.size(); i++) {
      if (now.tables().get(i) != wanted.tables().get(i) && schema.givesBlocks(i)) {
        tables.put(i, now.tables().get(i));
      }
    }
    Map<Integer, Schema.Position> positions = new HashMap<>();
    for (int i = 0; i < schema.sequences.size(); i++) {
      Schema.Position at = now.sequences().get(i);
      Schema.Position was = wanted.sequences().get(i);
      if (!at.equals(was)
          && at.called()
          && at.value() >= was.value()
          && schema.givesBlocks(schema.sequences.get(i))) {
        positions.put(i, at);
      }
    }
    return wanted.with(tables, positions);
  }

  /** Like {@link #keptFrom}, from a database whose schema has changed and may have lost some. */
  public static State keptFrom(Connection changed, State wanted) {
    Schema schema = wanted.schema();
    List<Content> tables = new ArrayList<>(wanted.tables());
    List<Schema.Position> positions = new ArrayList<>(wanted.sequences());
    for (int i = 0; i < tables.size(); i++) {
      try {
        if (schema.givesBlocks(i)) {
          tables.set(
              i,
              new RowReader(changed, schema.server.rows)
                  .readAll(new Draft(schema.tables.get(i), new Layout(), 0)));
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
  public static String skipTo(String sequence, long block) {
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
