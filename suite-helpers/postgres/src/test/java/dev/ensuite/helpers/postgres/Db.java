package dev.ensuite.helpers.postgres;

import dev.ensuite.TestScope;
import dev.ensuite.TestStats;
import dev.ensuite.helpers.postgres.internal.install.ServerUrl;
import dev.ensuite.helpers.postgres.internal.sql.Sql;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.sql.DataSource;

/** SQL in one line, for tests. */
final class Db {
  static final Migration ITEMS =
      source ->
          run(
              source,
              "CREATE TABLE items (id serial PRIMARY KEY, name text); INSERT INTO items (name)"
                  + " VALUES ('seed')");

  private Db() {}

  static List<String> run(Connection connection, String sql) throws SQLException {
    return Sql.rows(connection, sql, row -> row.getString(1));
  }

  static List<String> run(DataSource source, String sql) throws SQLException {
    try (Connection connection = source.getConnection()) {
      return run(connection, sql);
    }
  }

  static void add(DataSource source, String name) throws SQLException {
    run(source, "INSERT INTO items (name) VALUES (" + Sql.text(name) + ")");
  }

  /** Each as its id and name, so that sequences are checked too. */
  static List<String> items(DataSource source) throws SQLException {
    return run(source, "SELECT id || ' ' || name FROM items ORDER BY id");
  }

  /** Returns the settings that make an inner run use the server of this one. */
  static Map<String, String> sameServer(TestScope t) {
    Postgres outer = t.use(new Postgres());
    return Map.of(ServerUrl.SETTING, outer.jdbcUrl(t));
  }

  /** Returns every failure in a tree of results, as its scope's name and its message. */
  static List<String> failures(TestStats stats) {
    return Stream.concat(
            stats.failures().stream().map(failure -> stats.name() + ": " + failure.getMessage()),
            stats.subtests().stream().flatMap(subtest -> failures(subtest).stream()))
        .toList();
  }
}
