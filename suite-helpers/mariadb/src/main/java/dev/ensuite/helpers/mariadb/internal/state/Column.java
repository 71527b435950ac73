package dev.ensuite.helpers.mariadb.internal.state;

import dev.ensuite.helpers.mariadb.internal.sql.Sql;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * How a column's values are read as text and written back exactly.
 *
 * @param written false if the server works its value out
 */
record Column(String name, String type, boolean written) {
  private static final Pattern BYTES =
      Pattern.compile(".*(binary|blob|point|polygon|linestring|vector)|geom.*");

  /** Bytes read as 0x and digits. */
  String select() {
    String column = Sql.name(name);
    if (BYTES.matcher(type).matches()) {
      return "CONCAT('0x', HEX(" + column + "))";
    }
    // A float prints six digits, which do not tell all of its values apart.
    String value =
        type.equals("bit") ? column + " + 0" : type.equals("float") ? column + " + 0e0" : column;
    return "CONVERT(" + value + " USING utf8mb4)";
  }

  String literal(@Nullable String value) {
    if (value == null) {
      return "NULL";
    }
    return switch (type) {
      // Compared with a text, a large number would be rounded.
      case "bit", "tinyint", "smallint", "mediumint", "int", "bigint", "decimal" -> value;
      default ->
          value.startsWith("0x") && BYTES.matcher(type).matches()
              ? "x'" + value.substring(2) + "'"
              : Sql.text(value);
    };
  }
}
