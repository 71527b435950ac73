package dev.ensuite.helpers.cases;

import java.nio.file.Path;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A row of a {@link Table}. It is immutable, and equal to a row with the same cells under the same
 * columns.
 */
public final class Row {
  /** What the rows of a file share. The map goes from a column's key to its place. */
  record Header(
      Path file,
      int line,
      List<String> names,
      Map<String, Integer> places,
      char delimiter,
      @Nullable Character decimalMark) {}

  private static final Pattern SPACING =
      Pattern.compile("[\\s\\p{Z}\\p{Cf}_]+|(?<=\\p{L})-(?=\\p{L})");

  final Header header;
  private final int line;
  private final List<String> cells;

  Row(Header header, int line, List<String> cells) {
    this.header = header;
    this.line = line;
    this.cells = cells;
  }

  static String key(String column) {
    return SPACING
        .matcher(Normalizer.normalize(column, Normalizer.Form.NFKC))
        .replaceAll("")
        .toLowerCase(Locale.ROOT);
  }

  /**
   * Returns a cell, which is empty if it has no text. Case, spaces, underscores and hyphens between
   * words do not count in the column's name.
   *
   * @throws IllegalArgumentException if there is no such column; the message lists those present
   */
  public String get(String column) {
    Integer place = header.places.get(key(column));
    if (place == null) {
      throw new IllegalArgumentException(
          header.file
              + ", line "
              + header.line
              + ": there is no column '"
              + column
              + "'. The columns are "
              + header.names
              + ". If that is not the header, use Table.options().headerLine(n) or delimiter(c).");
    }
    return cells.get(place);
  }

  /** Returns the columns' names as the file has them. */
  public List<String> columns() {
    return header.names;
  }

  /** Returns the line on which the row starts, counting from 1. */
  public int line() {
    return line;
  }

  /**
   * Returns a record with each component taken from the column of its name. A component is text, a
   * number, a boolean, an enum, a {@code java.time} value in ISO form, a UUID or a URI. An empty
   * cell is null, except as text.
   *
   * @throws IllegalArgumentException if a cell does not fit or could mean two values
   */
  public <R extends Record> R as(Class<R> type) {
    return Binding.bind(this, type);
  }

  private Map<String, String> byKey() {
    Map<String, String> all = new HashMap<>();
    header.places.forEach((key, place) -> all.put(key, cells.get(place)));
    return all;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Row row && byKey().equals(row.byKey());
  }

  @Override
  public int hashCode() {
    return byKey().hashCode();
  }

  /** Returns the cells, with commas between them. */
  @Override
  public String toString() {
    return String.join(", ", cells);
  }
}
