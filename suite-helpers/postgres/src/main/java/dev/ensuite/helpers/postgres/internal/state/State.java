package dev.ensuite.helpers.postgres.internal.state;

import dev.ensuite.helpers.postgres.internal.rows.Content;
import dev.ensuite.helpers.services.Snapshot;
import dev.ensuite.helpers.services.spi.Messages;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The whole content of a database. States share the rows of the tables in which they agree.
 *
 * @param tables the rows of each of the schema's tables, where those are kept
 */
public record State(Schema schema, List<Content> tables, List<Schema.Position> sequences)
    implements Snapshot {

  public static State empty(Schema schema) {
    return new State(
        schema,
        Collections.nCopies(schema.tables.size(), Content.EMPTY),
        Collections.nCopies(schema.sequences.size(), new Schema.Position(0, false)));
  }

  /**
   * Returns a state with these tables and sequences instead, which is this one if they are the
   * same.
   */
  @SuppressWarnings("ReferenceEquality") // replaced() gives the same list
  public State with(Map<Integer, Content> rows, Map<Integer, Schema.Position> positions) {
    List<Content> newTables = replaced(tables, rows);
    List<Schema.Position> newSequences = replaced(sequences, positions);
    return newTables == tables && newSequences == sequences
        ? this
        : new State(schema, newTables, newSequences);
  }

  @SuppressWarnings("ReferenceEquality") // whether it has been copied yet
  private static <V> List<V> replaced(List<V> list, Map<Integer, V> values) {
    List<V> result = list;
    for (Map.Entry<Integer, V> value : values.entrySet()) {
      if (!value.getValue().equals(list.get(value.getKey()))) {
        result = result == list ? new ArrayList<>(list) : result;
        result.set(value.getKey(), value.getValue());
      }
    }
    return result;
  }

  /** Names what differs from a state of the same schema, leaving out id blocks if asked to. */
  @SuppressWarnings("ReferenceEquality") // a shortcut
  public Optional<String> changesSince(State earlier, boolean butIdBlocks) {
    if (earlier == this) {
      return Optional.empty();
    }
    List<String> names = new ArrayList<>();
    for (int i = 0; i < tables.size(); i++) {
      if (tables.get(i) != earlier.tables.get(i) && !(butIdBlocks && schema.givesBlocks(i))) {
        names.add(schema.tables.get(i).name());
      }
    }
    if (!names.isEmpty()) {
      return Optional.of(Messages.naming("table", names));
    }
    for (int i = 0; i < sequences.size(); i++) {
      Schema.Sequence sequence = schema.sequences.get(i);
      if (!sequences.get(i).equals(earlier.sequences.get(i))
          && !(butIdBlocks && schema.givesBlocks(sequence))) {
        names.add(sequence.name());
      }
    }
    return names.isEmpty() ? Optional.empty() : Optional.of(Messages.naming("sequence", names));
  }

  @Override
  public String toString() {
    return "a snapshot of a PostgreSQL database";
  }
}
