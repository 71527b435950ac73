package dev.ensuite.helpers.mariadb.internal.rows;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.joining;

import dev.ensuite.helpers.mariadb.internal.schema.Column;
import dev.ensuite.helpers.mariadb.internal.schema.Table;
import dev.ensuite.helpers.mariadb.internal.sql.Batch;
import dev.ensuite.helpers.mariadb.internal.sql.Sql;
import java.sql.SQLException;
import java.util.Collections;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Stream;

/** Writes lists of values into statements that fit the server's packets. */
final class Tuples {
  // Planning a longer chain of ORs takes more than running it.
  private static final int CONDITION_CHARS = 8000;

  /** Takes a part of a statement. */
  @FunctionalInterface
  interface Taker {
    void take(String tuples) throws SQLException;
  }

  private final Batch batch;
  private final List<Column> columns;
  private int variables;
  private int written;

  Tuples(Batch batch, Table table, List<Integer> places) {
    this.batch = batch;
    this.columns = places.stream().map(table.columns()::get).toList();
  }

  String names() {
    return columns.stream().map(column -> Sql.name(column.name())).collect(joining(",", "(", ")"));
  }

  /** Gives the taker lists of values, as in (1,2),(3,4). */
  void write(Stream<List<String>> rows, Taker taker) throws SQLException {
    write(rows, Collections.nCopies(columns.size(), ""), ",", ",", taker);
  }

  /**
   * Gives the taker conditions that find the keys. Neither server is sure with a list of tuples:
   * one scans the table for a single tuple, and the other compares an ENUM as text.
   */
  void find(Stream<List<String>> keys, Taker taker) throws SQLException {
    if (columns.size() == 1) {
      write(keys, list -> taker.take(" WHERE " + names() + " IN (" + list + ")"));
    } else {
      List<String> starts = columns.stream().map(column -> Sql.name(column.name()) + "=").toList();
      write(keys, starts, " AND ", " OR ", list -> taker.take(" WHERE " + list));
    }
  }

  private void write(
      Stream<List<String>> rows, List<String> starts, String within, String between, Taker taker)
      throws SQLException {
    List<Column.Literals> literals = columns.stream().map(Column::literals).toList();
    int most = between.equals(",") ? batch.chars() : Math.min(batch.chars(), CONDITION_CHARS);
    StringBuilder tuples = new StringBuilder();
    for (Iterator<List<String>> each = rows.iterator(); each.hasNext(); ) {
      List<String> row = each.next();
      written = 0;
      tuples.append(tuples.isEmpty() ? "" : between).append('(');
      for (int i = 0; i < row.size(); i++) {
        String value = row.get(i);
        tuples.append(i == 0 ? "" : within).append(starts.get(i));
        tuples.append(value == null ? "NULL" : literals.get(i).of(value, this::send));
      }
      tuples.append(')');
      if (tuples.length() > most || variables > 0 || !each.hasNext()) {
        taker.take(tuples.toString());
        tuples.setLength(0);
        while (variables > 0) {
          batch.add("SET @part" + --variables + " = NULL");
        }
      }
    }
  }

  /** Digits take twice the room, so a long value goes ahead in parts. */
  private String send(String bytes) throws SQLException {
    int most = batch.chars() / 2;
    if (written + bytes.length() <= most) {
      written += bytes.length();
      return hex(bytes);
    }
    if (bytes.length() > batch.packet()) {
      throw new SQLException(
          "A value of "
              + bytes.length()
              + " bytes is longer than max_allowed_packet, so no"
              + " statement can write it. Raise that setting.");
    }
    StringJoiner parts = new StringJoiner(",", "CONCAT(", ")");
    for (int at = 0; at < bytes.length(); at += most) {
      String name = "@part" + variables++;
      batch.add(
          "SET " + name + " = " + hex(bytes.substring(at, Math.min(bytes.length(), at + most))));
      parts.add(name);
    }
    return parts.toString();
  }

  private static String hex(String bytes) {
    return "x'" + HexFormat.of().formatHex(bytes.getBytes(ISO_8859_1)) + "'";
  }
}
