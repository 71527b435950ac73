package dev.ensuite.helpers.mariadb.internal.rows;

import dev.ensuite.helpers.mariadb.internal.schema.Table;
import dev.ensuite.helpers.mariadb.internal.sql.Batch;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Puts back one table's rows and counter. Its triggers are gone for the moment. */
public record RowWriter(Batch batch, Table table) {
  /** {@code sameRows} says whether the two have the same rows. */
  public void write(Content has, Content wants, boolean sameRows) throws SQLException {
    String name = table.name().sql();
    if (!sameRows && !has.rows().isKeyed() && has.rows().isEmpty()) {
      insert(wants.rows().stream());
    } else if (!sameRows && has.rows().isKeyed() && wants.rows().isKeyed()) {
      Tuples keys = new Tuples(batch, table, table.rowKey());
      keys.find(
          has.rows().notIn(wants.rows()).map(new Lookup(table.rowKey(), false)::of),
          list -> batch.add("DELETE FROM " + name + list));
      insert(wants.rows().notIn(has.rows()));
    } else if (!sameRows) {
      batch.add(
          (table.isInnoDb() || table.versioned() ? "DELETE FROM " : "TRUNCATE ")
              + name
              + (table.versioned() ? "; DELETE HISTORY FROM " + name : ""));
      insert(wants.rows().stream());
    }
    // Rows that are put back can only raise a counter to where it belongs. TRUNCATE lowers it.
    boolean truncated = !sameRows && table.counts() && !table.isInnoDb();
    if (truncated || !has.counter().equals(wants.counter())) {
      batch.add(table.setCounter(wants.counter()));
    }
  }

  public void insert(Stream<List<String>> rows) throws SQLException {
    List<Integer> written =
        IntStream.range(0, table.columns().size())
            .filter(at -> table.columns().get(at).written())
            .boxed()
            .toList();
    Tuples tuples = new Tuples(batch, table, written);
    tuples.write(
        rows.map(new Lookup(written, false)::of),
        list ->
            batch.add(
                "INSERT INTO " + table.name().sql() + " " + tuples.names() + " VALUES " + list));
  }
}
