package dev.ensuite.helpers.postgres;

import dev.ensuite.helpers.services.Snapshot;
import java.util.List;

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

  @Override
  public String toString() {
    return "a snapshot of a PostgreSQL database";
  }
}
