package dev.ensuite.helpers.mariadb.internal.container;

import dev.ensuite.helpers.mariadb.internal.server.EmbeddedServer;
import dev.ensuite.helpers.mariadb.internal.server.Server;
import dev.ensuite.helpers.mariadb.internal.server.ServerUrl;
import dev.ensuite.helpers.mariadb.internal.sql.MySqlFeatures;
import dev.ensuite.helpers.mariadb.internal.sql.ScriptRun;
import dev.ensuite.helpers.mariadb.internal.sql.Sql;
import dev.ensuite.helpers.services.spi.ImageServer;
import dev.ensuite.helpers.services.spi.Machine;
import dev.ensuite.helpers.services.spi.ServedContainer;
import dev.ensuite.helpers.services.spi.SqlScript;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Does what the entrypoints of the official MySQL and MariaDB images do, with a server of our own.
 */
public final class MariaDbImages implements ImageServer {
  private static final String ADMIN = "ensuite";

  /** The options of each server that stands in for a container, by its port. */
  private static final Map<Integer, Map<String, String>> SERVED = new ConcurrentHashMap<>();

  /** Returns the options of a container's server, if that is one of ours. */
  public static Optional<Map<String, String>> optionsOf(Server server) throws SQLException {
    return Optional.ofNullable(SERVED.get(Integer.valueOf(server.list("SELECT @@port").get(0))));
  }

  @Override
  public boolean serves(String repository) {
    return repository.matches("mysql|mariadb|mysql/mysql-server");
  }

  private static Optional<String> take(ServedContainer container, String name) {
    return container.takeVariable("MARIADB_" + name, "MYSQL_" + name);
  }

  @Override
  public void serve(ServedContainer container) throws Exception {
    String database = take(container, "DATABASE").orElse("");
    String user = take(container, "USER").orElse("root");
    String password = take(container, "PASSWORD").orElse("");
    boolean random = take(container, "RANDOM_ROOT_PASSWORD").isPresent();
    String rootPassword = take(container, "ROOT_PASSWORD").orElse(random ? Machine.password() : "");
    boolean mayBeEmpty =
        container
            .takeVariable("MYSQL_ALLOW_EMPTY_PASSWORD", "MARIADB_ALLOW_EMPTY_ROOT_PASSWORD")
            .isPresent();
    if (rootPassword.isEmpty() && !mayBeEmpty) {
      throw container.refusal(
          "a declaration without MYSQL_ROOT_PASSWORD, which the image refuses too");
    }
    // Root can come from anywhere, and the time zones are there at no cost.
    take(container, "ROOT_HOST");
    take(container, "INITDB_SKIP_TZINFO");
    List<SqlScript> scripts = container.takeInitScripts();
    Map<String, String> options = new TreeMap<>(new DeclaredOptions(container).read());
    String version = EmbeddedServer.version(container.scope());
    boolean mariaDb = EmbeddedServer.isMariaDb(container.scope());
    checkImage(container, version, mariaDb);
    if (mariaDb && !container.repository().equals("mariadb")) {
      // From 8.0.3 on, MySQL's driver asks for columns that MariaDB's catalog lacks, and tools use
      // SQL that it refuses.
      options.put("version", "8.0.2-" + version + "-MariaDB");
    }
    ServerUrl ours =
        EmbeddedServer.start(container.scope(), ADMIN, options)
            .url()
            .with("allowPublicKeyRetrieval=true");
    SERVED.put(ours.port(), options);
    container.scope().cleanup(() -> SERVED.remove(ours.port()));
    try (Connection admin = ours.connect()) {

      Sql.run(admin, "SET sql_mode = ''");
      for (String account :
          Sql.list(
              admin,
              "SELECT CONCAT(QUOTE(user), '@', QUOTE(host)) FROM mysql.user WHERE user IN ('root',"
                  + " '')")) {
        Sql.run(admin, "DROP USER " + account);
      }
      Sql.run(admin, "CREATE USER root IDENTIFIED BY " + Sql.text(rootPassword));
      Sql.run(admin, "GRANT ALL ON *.* TO root WITH GRANT OPTION");
      if (!database.isEmpty()) {
        Sql.run(admin, "CREATE DATABASE IF NOT EXISTS " + Sql.name(database));
      }
      if (!user.equals("root")) {
        Sql.run(admin, "CREATE USER " + Sql.text(user) + " IDENTIFIED BY " + Sql.text(password));
        if (!database.isEmpty()) {
          Sql.run(
              admin,
              "GRANT ALL ON " + Sql.name(database.replace("_", "\\_")) + ".* TO " + Sql.text(user));
        }
      }
    }
    for (SqlScript script : scripts) {
      run(script, ours.as("root", rootPassword).in(database), mariaDb);
    }
    container.listen(MariaDbProvider.PORT, ours.port());
    container.log("mysqld: ready for connections. port: 0");
    container.log("mysqld: ready for connections. port: " + MariaDbProvider.PORT);
  }

  private static void run(SqlScript script, ServerUrl root, boolean mariaDb) throws Exception {
    try (Connection connection = root.with("allowMultiQueries=true").connect()) {
      ScriptRun run = new ScriptRun(script, connection);
      try {
        run.run();
      } catch (SQLException e) {
        throw mariaDb ? MySqlFeatures.explain(e, run.lastStatement()) : e;
      }
    }
  }

  private static void checkImage(ServedContainer container, String version, boolean mariaDb) {
    String server =
        (mariaDb ? "MariaDB " : "MySQL ") + version.replaceFirst("^(\\d+\\.\\d+).*", "$1");
    if (mariaDb && !container.repository().equals("mariadb")) {
      container.differs(
          server,
          "MySQL's own SQL, such as the operator ->, needs MySQL: set ensuite.mariadb.home to an"
              + " installed one.");
    } else if (!mariaDb && container.repository().equals("mariadb")) {
      container.differs(server, "To get MariaDB, leave ensuite.mariadb.home unset.");
    } else if (container.isOtherVersionThan(version, 2)) {
      container.differs(
          server,
          "To match it, set ensuite.mariadb.home to an installation of the image's version.");
    }
  }
}
