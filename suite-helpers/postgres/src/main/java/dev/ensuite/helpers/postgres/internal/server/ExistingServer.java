package dev.ensuite.helpers.postgres.internal.server;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.postgres.internal.install.ServerUrl;
import dev.ensuite.helpers.postgres.internal.sql.Sql;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** What it takes to be a guest on a server that others use too. */
public record ExistingServer(Server server) {
  private static final String RUN_PATTERN = "ensuite_[0-9a-f]{24}";

  /** Drops what dead runs have left, and at the end what this one has made. */
  public void join(TestScope run) throws SQLException {
    run.cleanup(server.roles::dropOwn);
    run.cleanup(() -> dropAllOf(server.runName));
    // Listed first, so that a run which starts in between has its connection by the second query.
    Set<String> runs =
        new TreeSet<>(
            server.list(
                "SELECT substring(name FROM '^("
                    + RUN_PATTERN
                    + ")_[0-9]+$') FROM (SELECT datname::text FROM pg_database UNION SELECT"
                    + " rolname::text FROM pg_roles) AS made(name) WHERE name ~ '^"
                    + RUN_PATTERN
                    + "_[0-9]+$'"));
    server
        .list("SELECT coalesce(application_name, '') FROM pg_stat_activity")
        .forEach(runs::remove);
    for (String dead : runs) {
      try {
        dropAllOf(dead);
      } catch (SQLException e) {
        run.log("Cannot drop all that the run %s left; another run may be doing so.", dead, e);
      }
    }
  }

  private void dropAllOf(String run) throws SQLException {
    String pattern = "'^" + run + "_[0-9]+$'";
    for (String database :
        server.list("SELECT datname FROM pg_database WHERE datname ~ " + pattern)) {
      server.databases.drop(database);
    }
    for (String role : server.list("SELECT rolname FROM pg_roles WHERE rolname ~ " + pattern)) {
      server.run("DROP ROLE IF EXISTS " + role);
    }
  }

  /** Returns the settings that a database can have. The server must have the others already. */
  public Map<String, String> forDatabase(Map<String, String> settings) throws SQLException {
    Map<String, String> own = new TreeMap<>();
    for (Map.Entry<String, String> setting : settings.entrySet()) {
      String name = setting.getKey();
      List<String> values =
          server.list(
              "SELECT unnest(ARRAY[current_setting(name), setting]) FROM pg_settings WHERE context"
                  + " NOT IN ('user', 'superuser') AND lower(name) = "
                  + Sql.text(name));
      if (values.isEmpty()) {
        own.put(name, setting.getValue());
      } else if (values.stream()
          .noneMatch(value -> parts(value).containsAll(parts(setting.getValue())))) {
        throw new IllegalStateException(
            "The helper sets "
                + name
                + " to '"
                + setting.getValue()
                + "', but the server from "
                + ServerUrl.SETTING
                + " has '"
                + values.get(0)
                + "', and Ensuite does not reconfigure it. Set it there.");
      }
    }
    return own;
  }

  private static Set<String> parts(String list) {
    Set<String> parts = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    parts.addAll(List.of(list.strip().split("\\s*,\\s*", -1)));
    return parts;
  }
}
