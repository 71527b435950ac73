package dev.ensuite.helpers.mariadb.internal.state;

import dev.ensuite.helpers.mariadb.internal.rows.RowReader;
import dev.ensuite.helpers.mariadb.internal.rows.RowWriter;
import dev.ensuite.helpers.mariadb.internal.rows.Rows;
import dev.ensuite.helpers.mariadb.internal.schema.Site;
import dev.ensuite.helpers.mariadb.internal.schema.Table;
import dev.ensuite.helpers.mariadb.internal.schema.TableReader;
import dev.ensuite.helpers.mariadb.internal.sql.Batch;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** A private server's users, roles and rights, apart from our own: the rows of its grant tables. */
record Grants(Map<Table, Rows> rows) {
  static final Grants NONE = new Grants(Map.of());

  private static final Pattern TABLES =
      Pattern.compile("user|db|\\w+_priv|roles_mapping|role_edges|default_roles|global_grants");

  private static String notOurs(Table table) {
    return " WHERE "
        + (table.name().name().equals("role_edges") ? "to_user" : "user")
        + " NOT REGEXP '^ensuite(_[0-9a-f]{16}_[0-9]+)?$'";
  }

  static Collection<Table> tables(Connection control, Site site) throws SQLException {
    TableReader reader = new TableReader(control, site);
    return reader
        .tables(
            "mysql",
            reader.relations("mysql").stream()
                .filter(relation -> TABLES.matcher(relation.get(0)).matches())
                .toList())
        .values();
  }

  static Grants read(RowReader reader, Collection<Table> tables) throws SQLException {
    Map<Table, Rows> rows = new HashMap<>();
    for (Table table : tables) {
      // Their order says nothing, and differs from server to server.
      rows.put(
          table,
          Rows.of(
              reader.all(table, notOurs(table)).stream()
                  .sorted(Comparator.comparing(List::toString))
                  .toList()));
    }
    return new Grants(rows);
  }

  boolean isLike(Grants other) {
    return rows.entrySet().stream().allMatch(table -> other.has(table.getKey(), table.getValue()));
  }

  private boolean has(Table table, Rows those) {
    return rows.getOrDefault(table, those).isLike(those);
  }

  /** Puts these in place of those that the server has. */
  void write(Batch batch, Grants has) throws SQLException {
    if (isLike(has)) {
      return;
    }
    for (Map.Entry<Table, Rows> wanted : rows.entrySet()) {
      Table table = wanted.getKey();
      if (!has.has(table, wanted.getValue())) {
        batch.add("DELETE FROM " + table.name().sql() + notOurs(table));
        new RowWriter(batch, table).insert(wanted.getValue().stream());
      }
    }
    batch.add("FLUSH PRIVILEGES");
    batch.run();
  }
}
