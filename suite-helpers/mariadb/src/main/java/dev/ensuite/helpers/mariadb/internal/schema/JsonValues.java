package dev.ensuite.helpers.mariadb.internal.schema;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.sql.SQLException;

/**
 * MySQL's JSON holds decimals, dates and bytes, which its text does not tell from doubles and
 * strings, and its parser rounds long doubles. So a value is its text, a zero byte, and the paths
 * and expressions by which JSON_SET puts those leaves back.
 */
final class JsonValues {
  private static final String STEP =
      "IF(JSON_TYPE(n.v) = 'OBJECT', CONCAT('.', j.k), CONCAT('[', j.i - 1, ']'))";
  private static final String SELECT =
      """
      CONCAT(CAST(# AS CHAR), CHAR(0 USING utf8mb4), IF(
        CAST(# AS CHAR) NOT REGEXP '[0-9][.:e][-+0-9]|[0-9]-[0-9]{2}-[0-9]{2}"|"base64:', '',
        COALESCE((
          WITH RECURSIVE n (p, v) AS (
            SELECT CAST('$' AS CHAR(4000)), #
            UNION ALL
            SELECT CONCAT(n.p, STEP), JSON_EXTRACT(n.v, CONCAT('$', STEP))
            FROM n, JSON_TABLE(
              CASE JSON_TYPE(n.v) WHEN 'OBJECT' THEN JSON_KEYS(n.v) WHEN 'ARRAY' THEN n.v END,
              '$[*]' COLUMNS (i FOR ORDINALITY, k JSON PATH '$')) j)
          SELECT GROUP_CONCAT(', ', QUOTE(p), ', ', CASE JSON_TYPE(v)
            WHEN 'DECIMAL' THEN CONCAT('CAST(', QUOTE(CAST(v AS CHAR)), ' AS DECIMAL(',
              GREATEST(1, LENGTH(REGEXP_REPLACE(CAST(v AS CHAR), '^-?0?|[.]', ''))), ',',
              LENGTH(REGEXP_REPLACE(CAST(v AS CHAR), '^[^.]*[.]?', '')), '))')
            WHEN 'DOUBLE' THEN CONCAT('CAST(', QUOTE(CAST(v AS CHAR)), ' AS DOUBLE)')
            WHEN 'DATE' THEN CONCAT('DATE ', QUOTE(JSON_UNQUOTE(v)))
            WHEN 'TIME' THEN CONCAT('TIME ', QUOTE(JSON_UNQUOTE(v)))
            WHEN 'DATETIME' THEN CONCAT('TIMESTAMP ', QUOTE(JSON_UNQUOTE(v)))
            WHEN 'BLOB' THEN IF(JSON_UNQUOTE(v) LIKE 'base64:type15:%',
              CONCAT('x', QUOTE(HEX(FROM_BASE64(SUBSTRING_INDEX(JSON_UNQUOTE(v), ':', -1))))), NULL)
            END ORDER BY p SEPARATOR '') FROM n), '')))
      """
          .replace("STEP", STEP);

  private JsonValues() {}

  static String select(String column) {
    return SELECT.replace("#", column);
  }

  static String text(String value) {
    return value.substring(0, value.indexOf('\0'));
  }

  static String literal(String value, Column.Sender sender) throws SQLException {
    String text = text(value);
    String json = "CAST(" + Column.as("utf8mb4", sender.send(text)) + " AS JSON)";
    String leaves = new String(value.substring(text.length() + 1).getBytes(ISO_8859_1), UTF_8);
    return leaves.isEmpty() ? json : "JSON_SET(" + json + leaves + ")";
  }
}
