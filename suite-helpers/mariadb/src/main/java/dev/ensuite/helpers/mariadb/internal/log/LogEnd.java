package dev.ensuite.helpers.mariadb.internal.log;

import dev.ensuite.helpers.mariadb.internal.sql.Sql;
import dev.ensuite.helpers.mariadb.internal.sql.Waits;
import dev.ensuite.helpers.services.spi.Patience;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/**
 * The place in the log up to which others see all that it shows. An event is in the file a moment
 * before its rows are seen.
 */
record LogEnd(String file, long position) {
  private static final String COMMITTING =
      "SELECT id FROM information_schema.processlist WHERE state = 'waiting for handler commit'";

  /**
   * Returns the statement that gives the file, the position and the databases that are left out.
   */
  static String status(Connection control) throws SQLException {
    DatabaseMetaData server = control.getMetaData();
    boolean renamed =
        !server.getDatabaseProductVersion().contains("MariaDB")
            && server.getDatabaseMajorVersion() * 100 + server.getDatabaseMinorVersion() >= 802;
    return renamed ? "SHOW BINARY LOG STATUS" : "SHOW MASTER STATUS";
  }

  static LogEnd read(Connection control, boolean mariaDb) throws SQLException {
    if (mariaDb) {
      List<List<String>> end = Sql.rows(control, "SHOW STATUS LIKE 'binlog\\_snapshot\\_%'");
      return new LogEnd(end.get(0).get(1), Long.parseLong(end.get(1).get(1)));
    }
    List<List<String>> rows = Sql.rows(control, status(control) + ";" + COMMITTING);
    List<String> committing =
        new ArrayList<>(rows.stream().skip(1).map(row -> row.get(0)).toList());
    Patience.Limit limit = Waits.COMMIT.start();
    while (!committing.isEmpty()) {
      if (!limit.pause()) {
        throw new SQLException(Waits.COMMIT.ranOut("A commit has not ended"));
      }
      committing.retainAll(Sql.list(control, COMMITTING));
    }
    return new LogEnd(rows.get(0).get(0), Long.parseLong(rows.get(0).get(1)));
  }
}
