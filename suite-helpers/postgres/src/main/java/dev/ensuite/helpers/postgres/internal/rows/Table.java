package dev.ensuite.helpers.postgres.internal.rows;

import dev.ensuite.helpers.postgres.internal.sql.Sql;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A table or materialized view.
 *
 * @param name qualified and quoted
 * @param shown as users write it; a partition has the name of its whole
 * @param kept whether we keep its rows, or only a fingerprint
 * @param reloadable false if writing its rows back could be inexact, so that a change to it counts
 *     as a change of schema
 * @param logged whether the log shows its changes
 * @param key the columns of its primary key
 */
public record Table(
    long oid,
    String name,
    String shown,
    boolean kept,
    boolean reloadable,
    boolean logged,
    List<String> columns,
    List<String> generated,
    List<String> key) {
  // Triggers and rules that are enabled for replicas would fire during a reload.
  private static final String ALL =
      """
      SELECT c.oid, format('%I.%I', nspname, relname),
        (SELECT CASE WHEN w.nspname IN ('public', 'pg_catalog') THEN '' ELSE w.nspname || '.' END || r.relname
          FROM pg_class r JOIN pg_namespace w ON w.oid = r.relnamespace WHERE r.oid = coalesce(pg_partition_root(c.oid), c.oid)),
        relkind = 'r' AND pg_table_size(c.oid) < 256 * 1024 * 1024,
        NOT EXISTS (SELECT FROM pg_trigger WHERE tgrelid = c.oid AND tgenabled IN ('A', 'R'))
          AND NOT EXISTS (SELECT FROM pg_rewrite WHERE ev_class = c.oid AND ev_enabled IN ('A', 'R'))
          AND NOT EXISTS (SELECT FROM pg_constraint WHERE conrelid = c.oid AND contype <> 'f' AND NOT convalidated),
        relam = (SELECT oid FROM pg_am WHERE amname = 'heap'), relpersistence = 'p', a.*
      FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace,
        LATERAL (SELECT array_agg(attname::text ORDER BY attnum), array_agg(attname::text) FILTER (WHERE attgenerated <> ''),
            array_agg(attname::text) FILTER (WHERE attnum = ANY ((SELECT indkey FROM pg_index WHERE indrelid = c.oid AND indisprimary)::int2[]))
          FROM pg_attribute WHERE attrelid = c.oid AND attnum > 0 AND NOT attisdropped) a
      WHERE relkind IN ('r', 'm') AND relispopulated AND relpersistence <> 't'
        AND (c.oid >= 16384 OR relname IN ('pg_largeobject', 'pg_largeobject_metadata'))
      ORDER BY c.oid
      """;

  public static List<Table> all(Connection connection) throws SQLException {
    return Sql.rows(
        connection,
        ALL,
        row -> {
          boolean heap = row.getBoolean(6);
          boolean kept = heap && row.getBoolean(4);
          return new Table(
              row.getLong(1),
              row.getString(2),
              row.getString(3),
              kept,
              kept && row.getBoolean(5),
              heap && row.getBoolean(7),
              names(row.getArray(8)),
              names(row.getArray(9)),
              names(row.getArray(10)));
        });
  }

  private static List<String> names(java.sql.@Nullable Array array) throws SQLException {
    return array == null ? List.of() : List.of((String[]) array.getArray());
  }

  /** Splits the text of a row, which is that of a composite value, into its columns. */
  public Map<String, @Nullable String> values(String row) {
    Map<String, @Nullable String> values = new LinkedHashMap<>();
    int at = 1;
    for (String column : columns) {
      StringBuilder value = new StringBuilder();
      int start = at;
      for (boolean quoted = false;
          quoted || (row.charAt(at) != ',' && row.charAt(at) != ')');
          at++) {
        char c = row.charAt(at);
        if (quoted && (c == '\\' || (c == '"' && row.charAt(at + 1) == '"'))) {
          value.append(row.charAt(++at));
        } else if (c == '"') {
          quoted = !quoted;
        } else {
          value.append(c);
        }
      }
      values.put(column, at++ == start ? null : value.toString());
    }
    return Collections.unmodifiableMap(values);
  }
}
