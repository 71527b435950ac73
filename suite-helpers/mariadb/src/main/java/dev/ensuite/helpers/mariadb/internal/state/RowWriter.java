package dev.ensuite.helpers.mariadb.internal.state;

import static java.util.stream.Collectors.joining;

import dev.ensuite.helpers.mariadb.internal.sql.Batch;
import dev.ensuite.helpers.mariadb.internal.sql.Sql;
import java.sql.SQLException;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;

/** Puts back one table's rows and counter. Its triggers are gone for the moment. */
record RowWriter(Batch batch, Table table) {

  void write(Content has, Content wants) throws SQLException {
    String name = Sql.name(table.name());
    boolean sameRows = has.hasRowsOf(wants);
    if (!sameRows && findsRowsByKey() && !wants.rows().isEmpty()) {
      List<Integer> key = table.key();
      batches(
          "DELETE FROM " + name + " WHERE " + names(key) + " IN (", has.rowsNotIn(wants), key, ")");
      insert(wants.rowsNotIn(has));
    } else if (!sameRows) {
      // Other engines, and InnoDB without a key, keep rows in the order of their writing.
      batch.add(
          (table.isInnoDb() || table.versioned() ? "DELETE FROM " : "TRUNCATE ")
              + name
              + (table.versioned() ? "; DELETE HISTORY FROM " + name : ""));
      insert(wants.rows());
    }
    // Rows that are put back can only raise a counter to where it belongs. TRUNCATE lowers it.
    boolean truncated = !sameRows && table.counts() && !table.isInnoDb();
    if (truncated || !has.counter().equals(wants.counter())) {
      batch.add(table.setCounter(wants.counter()));
    }
  }

  private boolean findsRowsByKey() {
    return table.isInnoDb()
        && !table.versioned()
        && !table.key().isEmpty()
        && table.key().stream()
            .noneMatch(at -> table.columns().get(at).type().matches("float|double|year|enum|set"));
  }

  private void insert(List<List<String>> rows) throws SQLException {
    List<Integer> written =
        IntStream.range(0, table.columns().size())
            .filter(at -> table.columns().get(at).written())
            .boxed()
            .toList();
    batches(
        "INSERT INTO " + Sql.name(table.name()) + " " + names(written) + " VALUES ",
        rows,
        written,
        "");
  }

  private String names(List<Integer> columns) {
    return columns.stream()
        .map(at -> Sql.name(table.columns().get(at).name()))
        .collect(joining(",", "(", ")"));
  }

  private void batches(String start, List<List<String>> rows, List<Integer> columns, String end)
      throws SQLException {
    StringBuilder values = new StringBuilder();
    for (Iterator<List<String>> each = rows.iterator(); each.hasNext(); ) {
      List<String> row = each.next();
      values.append(
          columns.stream()
              .map(at -> table.columns().get(at).literal(row.get(at)))
              .collect(joining(",", values.isEmpty() ? "(" : ",(", ")")));
      if (values.length() > Batch.CHARS || !each.hasNext()) {
        batch.add(start + values + end);
        values.setLength(0);
      }
    }
  }
}
