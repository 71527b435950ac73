package dev.ensuite.helpers.postgres.internal.server;

import dev.ensuite.helpers.postgres.internal.sql.Sql;
import dev.ensuite.helpers.services.spi.Machine;
import java.sql.SQLException;
import java.util.List;

/**
 * A role made for one scope, which acts as another.
 *
 * @param since the server's time when it was made
 */
public record Login(Server server, String name, String password, String since) {
  private static final String OWNS_OBJECTS = "2BP01";

  public static Login asSuperuser(Server server) throws SQLException {
    return create(server, server.newName(), "SUPERUSER", server.url.user(), "");
  }

  /** It has no right but through the role, and the settings that the role's own login would get. */
  public static Login as(Server server, String role, String database) throws SQLException {
    if (server.list("SELECT 1 FROM pg_roles WHERE rolname = " + Sql.text(role)).isEmpty()) {
      throw new IllegalArgumentException(
          "There is no role '"
              + role
              + "'. Create it in a migration. The server has "
              + server.list(
                  "SELECT rolname FROM pg_roles WHERE rolname !~ '^(pg|ensuite)_' ORDER BY 1")
              + ".");
    }
    String name = server.newName();
    return create(
        server,
        name,
        "IN ROLE " + Sql.name(role),
        role,
        "UPDATE pg_db_role_setting SET setconfig = ARRAY(SELECT line FROM pg_db_role_setting s,"
            + " unnest(s.setconfig) line WHERE s.setrole = to_regrole("
            + Sql.text(Sql.name(role))
            + ") AND line !~ '^role=' AND s.setdatabase IN (0, (SELECT oid FROM pg_database WHERE"
            + " datname = '"
            + database
            + "')) ORDER BY s.setdatabase) || setconfig WHERE setrole = to_regrole('"
            + name
            + "');");
  }

  private static Login create(Server server, String name, String rights, String actsAs, String more)
      throws SQLException {
    String password = Machine.password();
    List<String> results =
        server.list(
            "CREATE ROLE "
                + name
                + " LOGIN PASSWORD '"
                + password
                + "' "
                + rights
                + "; ALTER ROLE "
                + name
                + " SET role = "
                + Sql.text(actsAs)
                + ";"
                + more
                + "SELECT clock_timestamp()");
    return new Login(server, name, password, results.get(0));
  }

  /** Shuts out a pool that outlives the scope, and ends the sessions. */
  public void end() throws SQLException {
    server.run("ALTER ROLE " + name + " NOLOGIN");
    server.terminate("usename = '" + name + "'");
    try {
      server.run("DROP ROLE " + name);
    } catch (SQLException e) {
      // After SET ROLE NONE it may own objects. It cannot log in, and goes with the run.
      if (!OWNS_OBJECTS.equals(e.getSQLState())) {
        throw e;
      }
    }
  }

  /**
   * Without a relay, a session of the application's own role does not show its scope. So this ends
   * those of each role that has come since this login, and has no older one.
   */
  public void endNewcomers(String database) throws SQLException {
    server.terminate(
        "datname = '"
            + database
            + "' AND usename !~ '^ensuite_' AND usename <> session_user AND usename NOT IN (SELECT"
            + " usename FROM pg_stat_activity WHERE usename IS NOT NULL AND datname = '"
            + database
            + "' AND backend_start < "
            + Sql.text(since)
            + ")");
  }

  @Override
  public String toString() {
    return name;
  }
}
