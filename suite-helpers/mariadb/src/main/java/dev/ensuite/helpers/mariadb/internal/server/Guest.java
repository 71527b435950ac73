package dev.ensuite.helpers.mariadb.internal.server;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.mariadb.internal.sql.Sql;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** What it takes to be a guest on a server that others use too. */
record Guest(Admin server, String runName) {
  private static final String NAMES = "'^ensuite_[0-9a-f]{16}_[0-9]+$'";

  @FunctionalInterface
  interface Admin {
    List<List<String>> rows(String sql) throws SQLException;
  }

  /**
   * Drops what dead runs have left, and at the end what this one has made. A lock shows that it
   * lives.
   */
  void join(TestScope run, Connection alive, Map<String, String> settings) throws SQLException {
    requireSettings(settings);
    Sql.run(alive, "DO GET_LOCK('" + runName + "', 0)");
    List<List<String>> dead;
    try {
      dead =
          server.rows(
              "SELECT DISTINCT LEFT(name, 24) FROM (SELECT CONVERT(schema_name USING ascii) name"
                  + " FROM information_schema.schemata UNION SELECT CONVERT(user USING ascii) FROM"
                  + " mysql.user) made WHERE name REGEXP "
                  + NAMES
                  + " AND IS_FREE_LOCK(LEFT(name, 24))");
    } catch (SQLException e) {
      throw new SQLException(
          ServerUrl.SETTING
              + " must log in as an administrator, such as root, since each copy takes a database"
              + " and accounts of its own: "
              + e.getMessage(),
          e);
    }
    run.cleanup(() -> dropAllOf(runName));
    for (List<String> other : dead) {
      try {
        dropAllOf(other.get(0));
      } catch (SQLException e) {
        run.log(
            "Cannot drop all that the run %s left; another run may be doing so.", other.get(0), e);
      }
    }
  }

  private void dropAllOf(String run) throws SQLException {
    String like = " LIKE '" + run + "\\_%'";
    for (List<String> database : server.rows("SHOW DATABASES" + like)) {
      server.rows("DROP DATABASE IF EXISTS " + Sql.name(database.get(0)));
    }
    for (List<String> user :
        server.rows(
            "SELECT CONCAT(QUOTE(user), '@', QUOTE(host)) FROM mysql.user WHERE user" + like)) {
      server.rows("DROP USER IF EXISTS " + user.get(0));
    }
    // Grants outlive their database.
    for (String table : List.of("db", "tables_priv", "columns_priv", "procs_priv")) {
      server.rows("DELETE FROM mysql." + table + " WHERE db" + like);
    }
    server.rows("FLUSH PRIVILEGES");
  }

  private void requireSettings(Map<String, String> settings) throws SQLException {
    for (Map.Entry<String, String> setting : settings.entrySet()) {
      String has =
          server
              .rows("SHOW GLOBAL VARIABLES WHERE variable_name = " + Sql.text(setting.getKey()))
              .stream()
              .map(row -> row.get(1))
              .findAny()
              .orElse("");
      if (!parts(has).containsAll(parts(setting.getValue()))
          || (setting.getValue().isEmpty() && !has.isEmpty())) {
        throw new IllegalStateException(
            "The helper sets "
                + setting.getKey()
                + " to '"
                + setting.getValue()
                + "', but the server from "
                + ServerUrl.SETTING
                + " has '"
                + has
                + "', and Ensuite does not reconfigure it. Set it there.");
      }
    }
  }

  private static List<String> parts(String value) {
    return List.of(
        value
            .toUpperCase(Locale.ROOT)
            .replaceFirst("^(ON|TRUE)$", "1")
            .replaceFirst("^(OFF|FALSE)$", "0")
            .split("\\s*,\\s*", -1));
  }
}
