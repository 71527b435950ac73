package dev.ensuite.helpers.postgres.internal.copies;

import dev.ensuite.helpers.postgres.internal.access.Sessions;
import dev.ensuite.helpers.postgres.internal.server.Databases;
import dev.ensuite.helpers.postgres.internal.server.Server;
import dev.ensuite.helpers.postgres.internal.sql.Sql;
import dev.ensuite.helpers.postgres.internal.sql.Waits;
import dev.ensuite.helpers.postgres.internal.state.State;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Copies a database of our own server while users stay connected, which CREATE DATABASE refuses to
 * do. Writers wait, a checkpoint puts every page on disk, and the files go into an empty database.
 */
record LiveCopy(Sessions sessions, Path data) {
  private static final String TABLES =
      """
      SELECT format('ONLY %I.%I', nspname, relname) FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace
      WHERE relkind = 'r' AND relpersistence <> 't' AND c.oid >= 16384 ORDER BY c.oid
      """;
  private static final String ELSEWHERE =
      "SELECT count(*) FROM pg_class WHERE reltablespace <> 0 AND NOT relisshared";

  /** Reads the database's state, or nothing if its schema has changed. */
  @FunctionalInterface
  interface Reader {
    Optional<State> read() throws SQLException;
  }

  /** Returns the state that the new database holds, or nothing if writers stood in the way. */
  Optional<State> to(String name, Reader reader) throws SQLException {
    Server server = sessions.server;
    try (Connection locks = server.url.connect(sessions.database, Database.control())) {
      List<String> tables = Sql.rows(locks, TABLES, row -> row.getString(1));
      if (!Sql.value(locks, ELSEWHERE).equals("0") || !lock(locks, tables) || hasWriter()) {
        return Optional.empty();
      }
      Optional<State> state = reader.read();
      server.databases.createShell(name, sessions.database);
      copyFiles(folder(sessions.database), folder(name));
      // The locks do not keep out DDL on other objects.
      if (state.isEmpty()
          || hasWriter()
          || !reader.read().map(State::tables).equals(state.map(State::tables))) {
        server.databases.drop(name);
        return Optional.empty();
      }
      finish(name);
      return state;
    } catch (IOException e) {
      throw new SQLException("Cannot copy the database's files: " + e, e);
    }
  }

  private static boolean lock(Connection locks, List<String> tables) throws SQLException {
    try {
      if (!tables.isEmpty()) {
        Sql.run(
            locks,
            "BEGIN; SET LOCAL lock_timeout =  "
                + Waits.WORK.duration().toMillis()
                + "; LOCK "
                + String.join(", ", tables)
                + " IN EXCLUSIVE MODE");
      }
      return true;
    } catch (SQLException e) {
      if (Database.LOCK_NOT_AVAILABLE.equals(e.getSQLState())) {
        return false;
      }
      throw e;
    }
  }

  /** Its rows would be in the files, and would show in every copy once it commits. */
  private boolean hasWriter() throws SQLException {
    return !sessions.list("pid", "backend_xid IS NOT NULL").isEmpty();
  }

  private Path folder(String database) throws SQLException {
    return data.resolve("base")
        .resolve(sessions.server.list("SELECT " + Databases.oid(database)).get(0));
  }

  private static void copyFiles(Path from, Path to) throws IOException {
    for (Path file : list(to)) {
      Files.delete(file);
    }
    for (Path file : list(from)) {
      try {
        if (!file.getFileName().toString().matches("t\\d+_.*|pg_internal\\.init.*")) {
          Files.copy(file, to.resolve(file.getFileName()), StandardCopyOption.COPY_ATTRIBUTES);
        }
      } catch (NoSuchFileException e) {
        // A dropped table's, which the checkpoint has just removed.
      }
    }
  }

  private static List<Path> list(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.toList();
    }
  }

  /** Adds what is kept outside the files, and drops the sessions' temporary objects. */
  private void finish(String name) throws SQLException {
    Server server = sessions.server;
    server.databases.copyProperties(sessions.database, name);
    server.run(
        "INSERT INTO pg_shdepend SELECT "
            + Databases.oid(name)
            + ", classid, objid, objsubid, refclassid, refobjid, deptype FROM pg_shdepend WHERE"
            + " dbid = "
            + Databases.oid(sessions.database));
    try (Connection copy = server.url.connect(name, Database.control())) {
      for (String schema :
          Sql.rows(
              copy,
              "SELECT nspname FROM pg_namespace WHERE nspname ~ '^pg_temp_'",
              row -> row.getString(1))) {
        Sql.run(copy, "DROP SCHEMA " + schema + " CASCADE");
      }
    }
    server.terminate("datname = '" + name + "'");
  }
}
