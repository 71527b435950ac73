package dev.ensuite.helpers.postgres.internal.state;

import dev.ensuite.helpers.postgres.internal.rows.Content;
import dev.ensuite.helpers.postgres.internal.rows.Table;
import dev.ensuite.helpers.services.Snapshot;
import dev.ensuite.helpers.services.spi.Messages;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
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

  /**
   * Returns the same rows and sequences in the schema of another state, which the same statements
   * have made. If their tables differ after all, it returns this state.
   */
  public State inSchemaOf(State other) {
    Schema theirs = other.schema;
    if (theirs == schema) {
      return this;
    }
    Map<Object, Integer> places = new HashMap<>();
    for (int i = 0; i < theirs.tables.size(); i++) {
      places.put(shape(theirs.tables.get(i)), i);
    }
    for (int i = 0; i < theirs.sequences.size(); i++) {
      places.put(theirs.sequences.get(i).name(), i);
    }
    Map<Integer, Content> rows = new HashMap<>();
    for (int i = 0; i < tables.size(); i++) {
      Integer place = places.remove(shape(schema.tables.get(i)));
      if (place == null) {
        return this;
      }
      Content.Way way =
          other.tables.get(place).wayTo(tables.get(i)).butEqualRows(schema.server.rows);
      if (theirs.tables.get(place).reloadable() && way.gone().length + way.come().length > 0) {
        rows.put(place, tables.get(i));
      }
    }
    Map<Integer, Schema.Position> positions = new HashMap<>();
    for (int i = 0; i < sequences.size(); i++) {
      Integer place = places.remove(schema.sequences.get(i).name());
      if (place == null) {
        return this;
      }
      positions.put(place, sequences.get(i));
    }
    return places.isEmpty() ? other.with(rows, positions) : this;
  }

  private static Object shape(Table table) {
    return List.of(table.name(), table.columns());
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
