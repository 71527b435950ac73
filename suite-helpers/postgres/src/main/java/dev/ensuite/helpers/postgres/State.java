package dev.ensuite.helpers.postgres;

import dev.ensuite.helpers.services.Snapshot;
import dev.ensuite.helpers.services.internal.Warnings;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The whole content of a database. States share the rows of the tables in which they agree.
 *
 * @param tables the rows of each of the schema's reloadable tables
 */
record State(Schema schema, List<Rows> tables, List<Schema.Position> sequences)
    implements Snapshot {

  /** A table's rows in COPY's text format. Compared by identity. */
  static final class Rows {
    static final Rows NONE = new Rows(new byte[0]);

    final byte[] bytes;

    Rows(byte[] bytes) {
      this.bytes = bytes;
    }
  }

  /** Names what differs from a state of the same schema, leaving out id blocks if asked to. */
  @SuppressWarnings("ReferenceEquality") // see Rows
  Optional<String> changesSince(State earlier, boolean butIdBlocks) {
    List<String> names = new ArrayList<>();
    for (int i = 0; i < tables.size(); i++) {
      if (tables.get(i) != earlier.tables.get(i) && !(butIdBlocks && schema.givesBlocks(i))) {
        names.add(schema.tables.get(i).name());
      }
    }
    if (!names.isEmpty()) {
      return Optional.of(Warnings.naming("table", names));
    }
    for (int i = 0; i < sequences.size(); i++) {
      Schema.Sequence sequence = schema.sequences.get(i);
      if (!sequences.get(i).equals(earlier.sequences.get(i))
          && !(butIdBlocks && schema.givesBlocks(sequence))) {
        names.add(sequence.name());
      }
    }
    return names.isEmpty() ? Optional.empty() : Optional.of(Warnings.naming("sequence", names));
  }

  @Override
  public String toString() {
    return "a snapshot of a PostgreSQL database";
  }
}
