package dev.ensuite.helpers.postgres.internal.server;

import dev.ensuite.helpers.postgres.internal.sql.Sql;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The statements that create, copy and drop a server's databases. */
public record Databases(Server server) {
  public static final String EMPTY = "template0";

  /** Creates a database whose default order is the locale's. */
  public void createEmpty(String name, @Nullable Locale locale, boolean first) throws SQLException {
    // Copying files costs two checkpoints, which is quicker only on an idle server without fsync.
    String create = "CREATE DATABASE " + name + " TEMPLATE " + EMPTY + (first ? byFiles() : "");
    if (locale == null) {
      server.run(create);
    } else if (server.version >= 15) {
      server.run(create + " ENCODING 'UTF8'" + icu(locale.toLanguageTag()));
    } else {
      String system = locale.getLanguage() + "_" + locale.getCountry() + ".UTF-8";
      try {
        server.run(create + " ENCODING 'UTF8' LOCALE " + Sql.text(system));
      } catch (SQLException e) {
        throw new SQLException(
            "PostgreSQL 14 takes a database's order from the operating system, which has no locale "
                + system
                + ". Generate it there, or use PostgreSQL 15 or later, which brings its own.",
            e);
      }
    }
  }

  private String byFiles() {
    return server.version >= 15 ? " STRATEGY FILE_COPY" : "";
  }

  private static String icu(String tag) {
    return " LOCALE_PROVIDER icu ICU_LOCALE " + Sql.text(tag);
  }

  /**
   * Creates an empty database with another's locale, and none of its pages in the server's cache.
   */
  public void createShell(String name, String like) throws SQLException {
    String locale =
        server
            .list(
                "SELECT format(' LC_COLLATE %L LC_CTYPE %L', datcollate, datctype) || CASE WHEN"
                    + " j->>'datlocprovider' = 'i' THEN format(' LOCALE_PROVIDER icu ICU_LOCALE"
                    + " %L', coalesce(j->>'datlocale', j->>'daticulocale')) ELSE '' END FROM"
                    + " pg_database d, to_jsonb(d) j WHERE datname = '"
                    + like
                    + "'")
            .get(0);
    server.run("CREATE DATABASE " + name + " TEMPLATE " + EMPTY + byFiles() + locale);
  }

  /** Sets options for the sessions of one database. */
  public void configure(String name, Map<String, String> settings) throws SQLException {
    for (Map.Entry<String, String> setting : settings.entrySet()) {
      // By way of the session, so that a list is read as in postgresql.conf.
      server.run(
          "SELECT set_config('"
              + setting.getKey()
              + "', "
              + Sql.text(setting.getValue())
              + ", true); ALTER DATABASE "
              + name
              + " SET "
              + setting.getKey()
              + " FROM CURRENT");
    }
  }

  /** Copies a database that nobody is connected to. */
  public void copy(String from, String to) throws SQLException {
    server.run("CREATE DATABASE " + to + " TEMPLATE " + from);
    copyProperties(from, to);
  }

  /**
   * Like {@link #copy}. On our own server it goes by files, so that tests need not read its log.
   */
  public void copyInBackground(String from, String to) throws SQLException {
    server.run(
        "CREATE DATABASE " + to + " TEMPLATE " + from + (server.isEmbedded() ? byFiles() : ""));
    copyProperties(from, to);
  }

  /** Copies what PostgreSQL leaves out: the owner, the grants and the settings. */
  public void copyProperties(String from, String to) throws SQLException {
    server.run(
        String.join(
            ";",
            List.of(
                "INSERT INTO pg_db_role_setting SELECT "
                    + oid(to)
                    + ", setrole, setconfig FROM pg_db_role_setting WHERE setdatabase = "
                    + oid(from),
                "UPDATE pg_database d SET datdba = s.datdba, datacl = s.datacl FROM pg_database s"
                    + " WHERE d.datname = '"
                    + to
                    + "' AND s.datname = '"
                    + from
                    + "' AND (d.datdba <> s.datdba OR s.datacl IS NOT NULL) AND NOT"
                    + " s.datistemplate")));
  }

  /**
   * PostgreSQL copies no database that is in use, so its sessions are ended. A pool connects again.
   */
  public void copyDeclared(String from, String to) throws SQLException {
    server.list(
        "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = " + Sql.text(from));
    server.run("CREATE DATABASE " + to + " TEMPLATE \"" + from.replace("\"", "\"\"") + '"');
    copyProperties(from.replace("'", "''"), to);
  }

  public static String oid(String database) {
    return "(SELECT oid FROM pg_database WHERE datname = '" + database + "')";
  }

  public void drop(String database) throws SQLException {
    server.terminate("datname = '" + database + "'");
    server.run("DROP DATABASE IF EXISTS " + database + " WITH (FORCE)");
  }
}
