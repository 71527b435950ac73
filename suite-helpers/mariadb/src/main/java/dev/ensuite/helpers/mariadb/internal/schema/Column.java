package dev.ensuite.helpers.mariadb.internal.schema;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ensuite.helpers.mariadb.internal.sql.Charsets;
import dev.ensuite.helpers.mariadb.internal.sql.Sql;
import java.sql.SQLException;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * How a column's values are read and written back exactly. A value is the server's bytes, one in
 * each char, so no character set has a say on the way.
 *
 * @param place among all of the table's columns, from 0
 * @param charset empty unless it holds text
 * @param written false if the server works its value out
 */
public record Column(
    String name, int place, String type, boolean unsigned, String charset, boolean written) {
  /** The type of a column that stands for the number behind an ENUM or a SET. */
  public static final String CHOICE = "choice";

  private static final Pattern BYTES =
      Pattern.compile(".*(binary|blob|point|polygon|linestring|vector)|geom.*");
  private static final Pattern NUMBERS =
      Pattern.compile("bit|(tiny|small|medium|big)?int|decimal|" + CHOICE);

  /**
   * Two labels may read alike, and an invalid one is empty, so it is the number that is written.
   */
  List<Column> withItsNumber() {
    return type.matches("enum|set")
        ? List.of(
            new Column(name, place, type, false, charset, false),
            new Column(name, place, CHOICE, true, "", written))
        : List.of(this);
  }

  public boolean isText() {
    return !charset.isEmpty();
  }

  public boolean isBytes() {
    return !isText() && BYTES.matcher(type).matches();
  }

  /** For a session whose results are not converted. */
  String select() {
    String column = Sql.name(name);
    if (isText() || isBytes()) {
      return column;
    }
    return switch (type) {
      case "json" -> JsonValues.select(column);
      case "bit", CHOICE -> "CAST(CAST(" + column + " AS UNSIGNED) AS CHAR)";
      // A float prints six digits, which do not tell all of its values apart.
      case "float" -> "CAST(" + column + " + 0e0 AS CHAR)";
      default -> "CAST(" + column + " AS CHAR)";
    };
  }

  /** Turns bytes into an expression for a binary string. */
  @FunctionalInterface
  public interface Sender {
    String send(String bytes) throws SQLException;
  }

  /** Returns what writes a value in this column's type. */
  public Literals literals() {
    if (type.equals("json")) {
      return JsonValues::literal;
    } else if (isText()) {
      return (value, sender) -> as(charset, sender.send(value));
    } else if (isBytes()) {
      return (value, sender) -> sender.send(value);
    }
    // Compared with a text, a large number would be rounded.
    return NUMBERS.matcher(type).matches()
        ? (value, sender) -> value
        : (value, sender) -> Sql.text(value);
  }

  /** Writes the values of one type. */
  @FunctionalInterface
  public interface Literals {
    String of(String value, Sender sender) throws SQLException;
  }

  /** A literal takes the column's collation, as a key must. */
  static String as(String charset, String binary) {
    return binary.startsWith("x'")
        ? "_" + charset + " " + binary
        : "CONVERT(" + binary + " USING " + charset + ")";
  }

  /** Returns a value as users see it. Bytes read as 0x and digits. */
  @Nullable String show(@Nullable String value) {
    if (value == null) {
      return null;
    }
    byte[] bytes = (type.equals("json") ? JsonValues.text(value) : value).getBytes(ISO_8859_1);
    return isBytes()
        ? "0x" + HexFormat.of().withUpperCase().formatHex(bytes)
        : new String(bytes, isText() ? Charsets.of(charset) : UTF_8);
  }
}
