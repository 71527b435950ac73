package dev.ensuite.helpers.postgres.internal.migration;

import dev.ensuite.helpers.postgres.internal.sql.Sql;
import dev.ensuite.helpers.postgres.internal.sql.Token;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Map;

/** The tables in which tools outside the JVM keep their history. Some migrations count on them. */
final class HistoryTables {
  private static final Map<String, String> COLUMNS =
      Map.of(
          "__diesel_schema_migrations",
          "version varchar(50) PRIMARY KEY, run_on timestamp NOT NULL DEFAULT now()",
          "_prisma_migrations",
          "id varchar(36) PRIMARY KEY, checksum varchar(64), finished_at timestamptz,"
              + " migration_name varchar(255), logs text, rolled_back_at timestamptz, started_at"
              + " timestamptz DEFAULT now(), applied_steps_count int DEFAULT 0",
          "goose_db_version",
          "id serial PRIMARY KEY, version_id bigint, is_applied boolean, tstamp timestamp DEFAULT"
              + " now()",
          "gorp_migrations",
          "id text PRIMARY KEY, applied_at timestamptz",
          "schema_migrations",
          "version varchar PRIMARY KEY, dirty boolean");

  static final String NAMES = String.join("|", COLUMNS.keySet());

  private HistoryTables() {}

  /** Creates, empty, one that the statement uses and that is not there. */
  static void provide(Connection connection, Statement statement) throws SQLException {
    for (String before :
        new String[] {"ON", "ON TABLE", "FROM", "INTO", "UPDATE", "ALTER TABLE", "TRUNCATE"}) {
      int at = statement.after(before);
      for (Token table : statement.list(statement.at(at, "public .") ? at + 2 : at)) {
        String columns = COLUMNS.get(table.name());
        boolean makesIt = before.equals("INTO") && statement.startsWith("SELECT");
        if (columns != null
            && !makesIt
            && Sql.rows(
                    connection,
                    "SELECT FROM pg_catalog.pg_class WHERE relname = '" + table.name() + "'",
                    row -> "")
                .isEmpty()) {
          Sql.run(connection, "CREATE TABLE public." + table.name() + " (" + columns + ")");
        }
      }
    }
  }
}
