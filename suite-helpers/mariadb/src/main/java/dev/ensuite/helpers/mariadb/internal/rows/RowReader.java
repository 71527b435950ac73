package dev.ensuite.helpers.mariadb.internal.rows;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.ensuite.helpers.mariadb.internal.schema.Table;
import dev.ensuite.helpers.mariadb.internal.sql.Batch;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/** Saves a table's rows, a few at a time. {@code folder} takes those that are many. */
public record RowReader(Batch batch, Supplier<Path> folder) {
  private static final int ROWS_AT_ONCE = 4;

  @FunctionalInterface
  private interface Source {
    void fill(Run.Writer out) throws SQLException, IOException;
  }

  /** Without an index, rows come in the order in which they are stored. */
  public Rows all(Table table, String where) throws SQLException {
    Run run = save(out -> query(table, " USE INDEX ()" + where, out));
    if (!run.isOnHeap() && !table.rowKey().isEmpty()) {
      run.index(new Lookup(table.rowKey(), false)); // now, so that no test pays for it
    }
    return run.count == 0 ? Rows.NONE : new Rows(run, table.rowKey());
  }

  /** Returns the known rows with what the table now has under these keys. */
  public Rows some(Table table, Rows known, Set<List<String>> keys) throws SQLException {
    Tuples tuples = new Tuples(batch, table, table.rowKey());

    List<String> lists = new ArrayList<>();
    tuples.find(keys.stream(), lists::add);
    Source source =
        out -> {
          for (String list : lists) {
            query(table, list, out);
          }
        };
    return known.with(table.rowKey(), keys, save(source));
  }

  /** Like {@link #some}, with rows that equal no other, for a restore that will replace them. */
  public Rows unread(Table table, Rows known, Set<List<String>> keys) throws SQLException {
    List<Integer> key = table.rowKey();
    Source source =
        out -> {
          for (List<String> values : keys) {
            byte[][] row = new byte[table.columns().size() + 1][];
            for (int i = 0; i < key.size(); i++) {
              row[key.get(i)] = values.get(i).getBytes(ISO_8859_1);
            }
            out.add(row);
          }
        };
    return known.with(key, keys, save(source));
  }

  private Run save(Source source) throws SQLException {
    try (Run.Writer out = new Run.Writer(folder)) {
      source.fill(out);
      return out.finish();
    } catch (IOException e) {
      throw new SQLException("Cannot save rows in " + folder.get() + ": " + e.getMessage(), e);
    }
  }

  private void query(Table table, String rest, Run.Writer out) throws SQLException, IOException {
    if (table.columns().isEmpty()) {
      return;
    }
    try (Statement statement = batch.connection().createStatement()) {
      statement.setEscapeProcessing(false);
      // MySQL's driver streams only on this sign.
      statement.setFetchSize(
          statement.getClass().getName().startsWith("com.mysql.")
              ? Integer.MIN_VALUE
              : ROWS_AT_ONCE);
      ResultSet result = statement.executeQuery(table.select() + rest);
      while (result.next()) {
        byte[][] row = new byte[table.columns().size()][];
        for (int i = 0; i < row.length; i++) {
          row[i] = result.getBytes(i + 1);
        }
        out.add(row);
      }
    }
  }
}
