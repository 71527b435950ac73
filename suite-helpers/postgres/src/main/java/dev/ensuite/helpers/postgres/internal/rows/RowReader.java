package dev.ensuite.helpers.postgres.internal.rows;

import java.nio.ByteBuffer;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.stream.LongStream;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyOut;

/** Reads the text of rows into the store, a row at a time. */
public record RowReader(Connection connection, RowStore store) {
  private static final int PLACES_PER_QUERY = 10_000;
  private static final int COPY_HEADER = 19;

  /** Returns the content that the draft has seen, given what the table held before. */
  public Content read(Draft draft, Content before) throws SQLException {
    if (!draft.hasChanges()) {
      return before;
    }
    long[] gone = draft.takeGone();
    long[] places = draft.newPlaces();
    LongStream.Builder come = LongStream.builder();
    boolean allAreNew = gone.length == before.size;
    for (int from = 0; from < places.length; from += allAreNew ? places.length : PLACES_PER_QUERY) {
      String condition =
          allAreNew
              ? ""
              : " WHERE t.ctid = ANY ('"
                  + Page.places(places, from, from + PLACES_PER_QUERY)
                  + "')";
      copy(draft, condition, come);
    }
    return new Content(before, gone, come.build().toArray());
  }

  /** Reads a whole table into a draft of an empty layout. */
  public Content readAll(Draft draft) throws SQLException {
    LongStream.Builder come = LongStream.builder();
    copy(draft, "", come);
    return Content.of(come.build().toArray());
  }

  private void copy(Draft draft, String condition, LongStream.Builder come) throws SQLException {
    CopyOut copy =
        connection
            .unwrap(PGConnection.class)
            .getCopyAPI()
            .copyOut(
                "COPY (SELECT t.ctid, t.xmin, ROW(t.*)::text FROM ONLY "
                    + draft.table.name()
                    + " t"
                    + condition
                    + ") TO STDOUT (FORMAT binary)");
    int start = COPY_HEADER;
    for (byte[] message = copy.readFromCopy(); message != null; message = copy.readFromCopy()) {
      // The count of columns, and each after its length. The end has no columns.
      ByteBuffer row = ByteBuffer.wrap(message).position(start);
      start = 0;
      if (row.getShort() > 0) {
        row.getInt();
        long place = Page.place(row.getInt(), row.getChar());
        row.getInt();
        int writer = row.getInt();
        int length = row.getInt();
        long id = store.add(message, row.position(), length);
        draft.put(place, writer, id);
        come.add(id);
      }
    }
  }
}
