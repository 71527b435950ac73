package dev.ensuite.helpers.postgres.internal.rows;

import dev.ensuite.helpers.postgres.internal.sql.Batch;
import dev.ensuite.helpers.postgres.internal.sql.Sql;
import java.nio.ByteBuffer;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.PrimitiveIterator;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/** Deletes and inserts just the rows by which a table differs from what it should hold. */
public record RowWriter(Batch batch, RowStore store) {
  // So few are written back in their first order, on which a query without ORDER BY may lean.
  private static final int SMALL_TABLE_ROWS = 100;
  private static final int ROWS_PER_STATEMENT = 5_000;
  private static final int CHARS_PER_STATEMENT = 1_000_000;

  /** {@code known} is what the table held before the draft. Returns how many rows it deletes. */
  public int write(Draft draft, Content known, Content wanted) throws SQLException {
    Content.Way way = known.wayTo(wanted);
    long[] gone = draft.takeGone();
    long[] unwanted = Ids.minus(way.gone(), gone);
    long[] missing = Ids.plus(way.come(), Ids.minus(gone, way.gone()));
    boolean afresh = missing.length > 0 && wanted.size <= SMALL_TABLE_ROWS;
    long[] places =
        Ids.plus(
            draft.newPlaces(),
            afresh
                ? draft.placesOf(id -> true, known.size - gone.length)
                : draft.placesOf(id -> Arrays.binarySearch(unwanted, id) >= 0, unwanted.length));
    long[] deleted = new long[places.length];
    for (int i = 0; i < places.length; i++) {
      deleted[i] = draft.put(places[i], 0, 0);
    }
    if (afresh) {
      missing =
          Ids.plus(
              missing,
              Ids.minus(Arrays.stream(deleted).filter(id -> id != 0).sorted().toArray(), unwanted));
    }
    for (int from = 0; from < places.length; from += ROWS_PER_STATEMENT) {
      batch.add(
          "DELETE FROM ONLY " + draft.table.name() + " WHERE ctid = ANY (?::tid[])",
          row -> {},
          Page.places(places, from, from + ROWS_PER_STATEMENT));
    }
    insert(draft, missing);
    return places.length;
  }

  private void insert(Draft draft, long[] ids) throws SQLException {
    // The server returns the rows in the order in which it was given them.
    PrimitiveIterator.OfLong returned = Arrays.stream(ids).iterator();
    for (int at = 0; at < ids.length; ) {
      StringJoiner rows = new StringJoiner(",", "{", "}");
      for (int count = 0;
          at < ids.length && count < ROWS_PER_STATEMENT && rows.length() < CHARS_PER_STATEMENT;
          count++) {
        rows.add('"' + store.get(ids[at++]).replace("\\", "\\\\").replace("\"", "\\\"") + '"');
      }
      batch.add(
          insertInto(draft.table),
          row -> {
            ByteBuffer bytes = ByteBuffer.wrap(row.getBytes(1));
            draft.put(
                Page.place(bytes.getInt(), bytes.getChar()), bytes.getInt(), returned.nextLong());
          },
          rows.toString());
    }
  }

  private static String insertInto(Table table) {
    List<String> columns =
        table.columns().stream()
            .filter(column -> !table.generated().contains(column))
            .map(Sql::name)
            .toList();
    return "INSERT INTO "
        + table.name()
        + (columns.isEmpty() ? "" : " (" + String.join(", ", columns) + ")")
        + " OVERRIDING SYSTEM VALUE SELECT "
        + columns.stream().map(column -> "(r)." + column).collect(Collectors.joining(", "))
        + " FROM (SELECT line::"
        + table.name()
        + " FROM unnest(?::text[]) line OFFSET 0) AS given(r) RETURNING tidsend(ctid) ||"
        + " xidsend(xmin)";
  }
}
