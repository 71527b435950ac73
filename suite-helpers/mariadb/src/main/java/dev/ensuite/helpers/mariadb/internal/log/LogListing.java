package dev.ensuite.helpers.mariadb.internal.log;

import dev.ensuite.helpers.mariadb.internal.schema.Catalog;
import dev.ensuite.helpers.mariadb.internal.schema.Name;
import dev.ensuite.helpers.mariadb.internal.schema.Site;
import dev.ensuite.helpers.mariadb.internal.sql.Sql;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Follows the log of a running server as it lists it, which names tables but not rows. Our own
 * writes are in it too. Safe on any thread.
 */
public final class LogListing implements ChangeLog {
  private static final Pattern MAPPED = Pattern.compile("(?s)table_id: (\\d+) \\((\\w+)\\.(.*)\\)");
  private static final Pattern ROWS = Pattern.compile("table_id: (\\d+)");
  private static final Pattern STATEMENT = Pattern.compile("(?s)(?:use `(.*?)`; )?(.*)");
  private static final Pattern DATABASE = Pattern.compile("ensuite_[0-9a-f]{16}_\\d+");
  private static final int EVENTS_AT_ONCE = 20_000;

  // Both guarded by this.
  private final Map<String, Writes> pending = new HashMap<>();
  private LogEnd taken = new LogEnd("", 0);

  private LogListing() {}

  /** Returns no log unless there is one that has all databases, and we may read it. */
  public static ChangeLog ifReadable(Connection control) {
    try {
      List<List<String>> status = Sql.rows(control, LogEnd.status(control));
      if (status.isEmpty() || !(status.get(0).get(2) + status.get(0).get(3)).isEmpty()) {
        return NONE;
      }
      Sql.run(control, "SHOW BINLOG EVENTS LIMIT 1");
      return new LogListing();
    } catch (SQLException notOursToRead) {
      return NONE;
    }
  }

  @Override
  public synchronized Writes take(Connection control, Site site, Catalog known)
      throws SQLException {
    LogEnd end = LogEnd.read(control, site.mariaDb());
    LogEnd from = taken;
    taken = new LogEnd("", 0);
    if (!end.file().equals(from.file())
        || end.position() < from.position()
        || !read(control, from, end)) {
      pending.clear();
    }
    taken = end;
    return Objects.requireNonNullElse(pending.put(site.home(), new Writes()), Writes.any());
  }

  /** Returns false if the log does not tell, or reading it would cost more than it saves. */
  private boolean read(Connection control, LogEnd from, LogEnd end) {
    List<List<String>> events;
    try {
      events =
          from.equals(end)
              ? List.of()
              : Sql.rows(
                  control,
                  "SHOW BINLOG EVENTS IN "
                      + Sql.text(from.file())
                      + " FROM "
                      + from.position()
                      + " LIMIT "
                      + EVENTS_AT_ONCE);
    } catch (SQLException logWasReset) {
      return false;
    }
    Map<String, MatchResult> mapped = new HashMap<>();
    for (List<String> event : events) {
      String type = event.get(2);
      String info = event.get(5);
      if (Long.parseLong(event.get(1)) >= end.position()) {
        return true;
      } else if (type.equals("Table_map")) {
        MAPPED.matcher(info).results().forEach(table -> mapped.put(table.group(1), table));
      } else if (type.matches("(Write|Update|Delete)_rows.*")) {
        ROWS.matcher(info)
            .results()
            .flatMap(id -> Stream.ofNullable(mapped.get(id.group(1))))
            .forEach(table -> noteRows(table.group(2), table.group(3), type));
      } else if (type.matches("Query.*|Execute_load_query")) {
        noteStatement(info);
      }
    }
    return events.size() < EVENTS_AT_ONCE;
  }

  private void noteRows(String database, String table, String type) {
    Writes writes = pending.get(database);
    if (writes != null) {
      Touch touch = writes.of(new Name("", table));
      touch.addAnyRow();
      touch.deleted |= type.startsWith("Delete");
      touch.updated |= type.startsWith("Update");
      touch.rekeyed = touch.updated;
    }
  }

  private void noteStatement(String info) {
    String sql = STATEMENT.matcher(info).replaceFirst("$2");
    if (sql.startsWith("XA COMMIT")) {
      pending.clear(); // it names no database
    }
    DATABASE
        .matcher(info)
        .results()
        .flatMap(name -> Stream.ofNullable(pending.get(name.group())))
        .distinct()
        .forEach(writes -> writes.addStatement(sql, table -> new Name("", table)));
  }
}
