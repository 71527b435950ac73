package dev.ensuite.helpers.mariadb.internal.state;

import dev.ensuite.helpers.mariadb.internal.sql.Sql;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Follows the row log of a server that the run has started, and tells each database what was
 * written to it. Our own sessions are not logged. Safe on any thread.
 */
public final class BinaryLog {
  private static final Pattern MAPPED = Pattern.compile("(?s)table_id: (\\d+) \\((\\w+)\\.(.*)\\)");
  private static final Pattern ROWS = Pattern.compile("table_id: (\\d+)");
  private static final Pattern TRUNCATE =
      Pattern.compile("(?i)use `(\\w+)`; truncate\\s+(?:table\\s+)?`?(\\w+)`?\\s*");
  private static final Pattern HARMLESS =
      Pattern.compile("(use `\\w+`; )?(BEGIN|COMMIT|ROLLBACK|SAVEPOINT|XA (START|END))\\b");
  private static final Pattern DATABASE = Pattern.compile("ensuite_[0-9a-f]{16}_\\d+");

  /** What may have changed in one database. */
  static final class Writes {
    boolean schema;
    final Set<String> tables = new HashSet<>();

    /** Those with an update or a delete, which may have cascaded without a trace in the log. */
    final Set<String> cascading = new HashSet<>();
  }

  // All guarded by this.
  private final Connection connection;
  private final Map<String, Writes> pending = new HashMap<>();
  private String file = "";
  private long position;

  public BinaryLog(Connection connection) {
    this.connection = connection;
  }

  /** Returns what has been committed since the last call. The first call suspects everything. */
  synchronized Writes take(String database) throws SQLException {
    // An event is in the file a moment before others see its rows. This position is behind both.
    String status = "SHOW STATUS LIKE 'binlog\\_snapshot\\_%'";
    List<List<List<String>>> results;
    try {
      results =
          Sql.results(
              connection,
              pending.isEmpty()
                  ? status
                  : status + "; SHOW BINLOG EVENTS IN " + Sql.text(file) + " FROM " + position);
    } catch (SQLException logWasReset) {
      pending.clear();
      results = Sql.results(connection, status);
    }
    List<List<String>> end = results.get(0);
    String endFile = end.get(0).get(1);
    long endPosition = Long.parseLong(end.get(1).get(1));
    if (!endFile.equals(file) || endPosition < position) {
      pending.clear();
      Sql.run(connection, "PURGE BINARY LOGS TO " + Sql.text(endFile));
    } else if (results.size() > 1) {
      read(results.get(1), endPosition);
    }
    file = endFile;
    position = endPosition;
    Writes writes = pending.put(database, new Writes());
    if (writes == null) {
      writes = new Writes();
      writes.schema = true;
    }
    return writes;
  }

  private void read(List<List<String>> events, long end) {
    Map<String, MatchResult> mapped = new HashMap<>();
    for (List<String> event : events) {
      String type = event.get(2);
      String info = event.get(5);
      if (Long.parseLong(event.get(1)) >= end) {
        return;
      } else if (type.equals("Table_map")) {
        MAPPED.matcher(info).results().forEach(table -> mapped.put(table.group(1), table));
      } else if (type.contains("_rows")) {
        ROWS.matcher(info)
            .results()
            .flatMap(id -> Stream.ofNullable(mapped.get(id.group(1))))
            .forEach(table -> note(table.group(2), table.group(3), !type.startsWith("Write")));
      } else if (type.contains("uery")) {
        noteStatement(info);
      }
    }
  }

  private void note(String database, String table, boolean cascading) {
    Writes writes = pending.get(database);
    if (writes != null) {
      writes.tables.add(table);
      if (cascading) {
        writes.cascading.add(table);
      }
    }
  }

  private void noteStatement(String info) {
    Matcher truncate = TRUNCATE.matcher(info);
    if (truncate.matches()) {
      note(truncate.group(1), truncate.group(2), false);
    } else if (info.startsWith("XA COMMIT")) {
      pending.clear(); // its rows were logged when it was prepared
    } else if (!HARMLESS.matcher(info).lookingAt()) {
      DATABASE.matcher(info).results().forEach(name -> pending.remove(name.group()));
    }
  }
}
