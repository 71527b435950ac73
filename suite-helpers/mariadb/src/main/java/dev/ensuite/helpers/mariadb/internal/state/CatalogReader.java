package dev.ensuite.helpers.mariadb.internal.state;

import dev.ensuite.helpers.mariadb.internal.sql.Sql;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Reads the schema of the connection's database. */
final class CatalogReader {
  // Our accounts have rights in one database each, so a copy's objects must be its own account's.
  private static final Pattern OWN_DEFINER =
      Pattern.compile(" DEFINER=[`\"]?ensuite_[0-9a-f]{16}_\\d+[`\"]?@\\S+");
  private static final String HERE = " = DATABASE()";
  private static final String GRANTS =
      """
      SELECT CONCAT('GRANT ', what, ' TO ', REPLACE(grantee, '@''''', '')), owner FROM (
        SELECT grantee, CONCAT(privilege_type, ' ON *') what, '' owner
          FROM information_schema.schema_privileges WHERE table_schema = DATABASE()
        UNION SELECT grantee, 'GRANT OPTION ON *', '' FROM information_schema.schema_privileges
          WHERE table_schema = DATABASE() AND is_grantable = 'YES'
        UNION SELECT grantee, CONCAT(privilege_type, ' ON `', REPLACE(table_name, '`', '``'), '`'), ''
          FROM information_schema.table_privileges WHERE table_schema = DATABASE()
        UNION SELECT grantee, CONCAT(privilege_type, ' (`', REPLACE(column_name, '`', '``'), '`) ON `', REPLACE(table_name, '`', '``'), '`'), ''
          FROM information_schema.column_privileges WHERE table_schema = DATABASE()
      ) granted WHERE grantee NOT LIKE '''ensuite%' ORDER BY 1;
      SELECT CONCAT('GRANT ', REPLACE(proc_priv, 'Grant', 'GRANT OPTION'), ' ON ', routine_type, ' `', REPLACE(routine_name, '`', '``'), '` TO ',
          QUOTE(user), IF(host = '', '', CONCAT('@', QUOTE(host)))), CONCAT(routine_type, ' ', routine_name)
        FROM mysql.procs_priv WHERE db = DATABASE() AND user NOT LIKE 'ensuite%' ORDER BY 1
      """;

  private final Connection control;
  private final String database;
  private final Map<String, Definition> found = new LinkedHashMap<>();
  private final List<List<String>> relations;

  CatalogReader(Connection control, String database) throws SQLException {
    this.control = control;
    this.database = database;
    this.relations =
        rows(
            "SELECT table_name, table_type, COALESCE(engine, '') FROM information_schema.tables"
                + " WHERE table_type <> 'TEMPORARY' AND table_schema"
                + HERE
                + " ORDER BY 1");
  }

  private List<List<String>> rows(String sql) throws SQLException {
    return Sql.rows(control, sql);
  }

  private List<String> show(String kind, String name) throws SQLException {
    return rows("SHOW CREATE " + kind + " " + Sql.name(name)).get(0);
  }

  private void add(String kind, String name, String owner, String create, String session) {
    String portable =
        OWN_DEFINER
            .matcher(create)
            .replaceFirst(Definition.OWN_DEFINER)
            .replaceAll(qualifier(), "");
    found.put(Definition.key(kind, name), new Definition(kind, name, owner, portable, session));
  }

  /** A container's database may be called test, which is no name where it stands without quotes. */
  private String qualifier() {
    String quote = database.startsWith("ensuite_") ? "[`\"]?" : "[`\"]";
    return quote + Pattern.quote(database) + quote + "\\.";
  }

  private static String session(String mode, String collation) {
    return "sql_mode = " + Sql.text(mode) + ", collation_connection = " + Sql.text(collation);
  }

  Map<String, Definition> definitions() throws SQLException {
    String collation =
        Sql.list(
                control,
                "SELECT default_collation_name FROM information_schema.schemata WHERE schema_name"
                    + HERE)
            .get(0);
    add("DATABASE", "", "", "ALTER DATABASE COLLATE " + collation, "");
    for (List<String> relation : relations) {
      String kind = relation.get(1).matches("VIEW|SEQUENCE") ? relation.get(1) : "TABLE";
      List<String> shown = show(kind, relation.get(0));
      add(
          kind,
          relation.get(0),
          "",
          Table.withoutCounter(shown.get(1)),
          kind.equals("VIEW") ? "collation_connection = " + Sql.text(shown.get(3)) : "");
    }
    for (List<String> routine :
        rows(
            "SELECT routine_type, routine_name FROM information_schema.routines WHERE"
                + " routine_schema"
                + HERE)) {
      List<String> shown = show(routine.get(0), routine.get(1));
      add(routine.get(0), routine.get(1), "", shown.get(2), session(shown.get(1), shown.get(4)));
    }
    for (List<String> trigger :
        rows(
            "SELECT trigger_name, event_object_table FROM information_schema.triggers WHERE"
                + " trigger_schema"
                + HERE
                + " ORDER BY 2, event_manipulation, action_timing, action_order")) {
      List<String> shown = show("TRIGGER", trigger.get(0));
      add(
          "TRIGGER",
          trigger.get(0),
          Definition.key("TABLE", trigger.get(1)),
          shown.get(2),
          session(shown.get(1), shown.get(4)));
    }
    for (String event :
        Sql.list(
            control,
            "SELECT event_name FROM information_schema.events WHERE event_schema" + HERE)) {
      List<String> shown = show("EVENT", event);
      add(
          "EVENT",
          event,
          "",
          shown.get(3),
          session(shown.get(1), shown.get(5)) + ", time_zone = " + Sql.text(shown.get(2)));
    }
    for (List<String> grant : rows(GRANTS)) {
      add("GRANT", grant.get(0), grant.get(1), grant.get(0), "");
    }
    return found;
  }

  Map<String, Table> tables() throws SQLException {
    Map<String, List<List<String>>> columns =
        byFirst(
            "SELECT table_name, column_name, data_type, column_key, extra,"
                + " COALESCE(generation_expression, '') FROM information_schema.columns WHERE"
                + " table_schema"
                + HERE
                + " ORDER BY ordinal_position");
    Map<String, List<List<String>>> cascades =
        byFirst(
            "SELECT referenced_table_name, table_name FROM"
                + " information_schema.referential_constraints WHERE constraint_schema"
                + HERE
                + " AND CONCAT(update_rule, delete_rule) REGEXP 'CASCADE|SET'");
    Map<String, Table> tables = new LinkedHashMap<>();
    for (List<String> relation : relations) {
      String name = relation.get(0);
      if (relation.get(1).equals("SEQUENCE")) {
        long step =
            Long.parseLong(Sql.list(control, "SELECT increment FROM " + Sql.name(name)).get(0));
        tables.put(
            name,
            new Table(
                name, "", false, List.of(), List.of(), false, step == 0 ? 1 : step, List.of()));
      } else if (!relation.get(1).equals("VIEW")) {
        tables.put(
            name,
            table(
                relation,
                columns.getOrDefault(name, List.of()),
                cascades.getOrDefault(name, List.of()).stream().map(row -> row.get(1)).toList()));
      }
    }
    return tables;
  }

  private Map<String, List<List<String>>> byFirst(String sql) throws SQLException {
    return rows(sql).stream().collect(Collectors.groupingBy(row -> row.get(0)));
  }

  private static Table table(
      List<String> relation, List<List<String>> listed, List<String> cascades) {
    boolean versioned = relation.get(1).equals("SYSTEM VERSIONED");
    boolean foreign =
        relation
            .get(2)
            .toUpperCase(Locale.ROOT)
            .matches("MRG_MYISAM|BLACKHOLE|FEDERATED|SPIDER|CONNECT|SPHINX|S3");
    List<Column> columns = new ArrayList<>();
    List<Integer> key = new ArrayList<>();
    for (List<String> column : foreign ? List.<List<String>>of() : listed) {
      String expression = column.get(5);
      if (column.get(3).equals("PRI")) {
        key.add(columns.size());
      }
      // A virtual column that follows the clock would look like a change.
      if (!expression.matches(
          "(?is).*\\b(current_timestamp|curdate|curtime|sysdate|rand|uuid|utc_\\w+|unix_timestamp)\\(\\d?\\).*")) {
        columns.add(
            new Column(column.get(1), column.get(2), expression.matches("(ROW (START|END))?")));
      }
    }
    if (versioned && listed.stream().noneMatch(column -> column.get(5).equals("ROW START"))) {
      columns.add(new Column("row_start", "timestamp", true));
      columns.add(new Column("row_end", "timestamp", true));
    }
    boolean counts =
        !foreign && listed.stream().anyMatch(column -> column.get(4).contains("auto_increment"));
    return new Table(
        relation.get(0), relation.get(2), versioned, columns, key, counts, 0, cascades);
  }
}
