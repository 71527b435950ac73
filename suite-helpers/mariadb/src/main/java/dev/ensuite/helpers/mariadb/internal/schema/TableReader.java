package dev.ensuite.helpers.mariadb.internal.schema;

import static java.util.Objects.requireNonNull;

import dev.ensuite.helpers.mariadb.internal.sql.Sql;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Reads the columns and foreign keys of a copy's tables. */
public final class TableReader {
  // A virtual column that follows the clock would look like a change.
  private static final Pattern UNSTEADY =
      Pattern.compile(
          "(?is).*\\b(current_timestamp|curdate|curtime|sysdate|rand|uuid|utc_\\w+|unix_timestamp)\\(\\d?\\).*");

  private final Connection control;
  private final Site site;

  public TableReader(Connection control, Site site) {
    this.control = control;
    this.site = site;
  }

  /** Returns the name, type and engine of each table, view and sequence. */
  public List<List<String>> relations(String database) throws SQLException {
    return Sql.rows(
        control,
        "SELECT table_name, table_type, COALESCE(engine, '') FROM information_schema.tables"
            + " WHERE table_type <> 'TEMPORARY' AND table_schema = "
            + Sql.text(database)
            + " ORDER BY 1");
  }

  public Map<Name, Table> tables(String database, List<List<String>> relations)
      throws SQLException {
    Map<String, List<List<String>>> columns =
        byFirst(
            "SELECT table_name, column_name, data_type, column_key, extra,"
                + " COALESCE(generation_expression, ''), column_type LIKE '%unsigned%',"
                + " COALESCE(character_set_name, '') FROM information_schema.columns WHERE"
                + " table_schema = "
                + Sql.text(database)
                + " ORDER BY ordinal_position");
    Map<Name, Table> tables = new LinkedHashMap<>();
    for (List<String> relation : relations) {
      Name name = site.name(database, relation.get(0));
      if (relation.get(1).equals("SEQUENCE")) {
        long step = Long.parseLong(Sql.list(control, "SELECT increment FROM " + name.sql()).get(0));
        tables.put(
            name, new Table(name, "", false, List.of(), List.of(), false, step == 0 ? 1 : step));
      } else if (!relation.get(1).equals("VIEW")) {
        tables.put(name, table(name, relation, columns.getOrDefault(name.name(), List.of())));
      }
    }
    return tables;
  }

  private Map<String, List<List<String>>> byFirst(String sql) throws SQLException {
    return Sql.rows(control, sql).stream().collect(Collectors.groupingBy(row -> row.get(0)));
  }

  private static Table table(Name name, List<String> relation, List<List<String>> listed) {
    boolean versioned = relation.get(1).equals("SYSTEM VERSIONED");
    boolean foreign =
        relation.get(2).matches("(?i)MRG_MYISAM|BLACKHOLE|FEDERATED|SPIDER|CONNECT|SPHINX|S3");
    List<Column> columns = new ArrayList<>();
    List<Integer> key = new ArrayList<>();
    for (int place = 0; !foreign && place < listed.size(); place++) {
      List<String> column = listed.get(place);
      String expression = column.get(5);
      if (!UNSTEADY.matcher(expression).matches()) {
        columns.addAll(
            new Column(
                    column.get(1),
                    place,
                    column.get(2),
                    column.get(6).equals("1"),
                    column.get(7).replace("binary", ""),
                    expression.matches("(ROW (START|END))?"))
                .withItsNumber());
        if (column.get(3).equals("PRI")) {
          key.add(columns.size() - 1);
        }
      }
    }
    if (versioned && listed.stream().noneMatch(column -> column.get(5).equals("ROW START"))) {
      columns.add(new Column("row_start", listed.size(), "timestamp", false, "", true));
      columns.add(new Column("row_end", listed.size() + 1, "timestamp", false, "", true));
    }
    boolean counts =
        !foreign && listed.stream().anyMatch(column -> column.get(4).contains("auto_increment"));
    return new Table(name, relation.get(2), versioned, columns, key, counts, 0);
  }

  /** Adds the foreign keys of one database's tables. Their parents may be in another. */
  void addCascades(String database, Map<Name, Table> tables, Map<Name, List<Cascade>> byParent)
      throws SQLException {
    List<List<String>> keys =
        Sql.rows(
            control,
            "SELECT constraint_name, table_name, update_rule, delete_rule FROM"
                + " information_schema.referential_constraints WHERE constraint_schema = "
                + Sql.text(database));
    keys =
        keys.stream().filter(key -> Cascade.acts(key.get(2)) || Cascade.acts(key.get(3))).toList();
    Map<String, List<List<String>>> parts =
        keys.isEmpty()
            ? Map.of()
            : byFirst(
                "SELECT constraint_name, table_name, column_name, referenced_table_schema,"
                    + " referenced_table_name, referenced_column_name FROM"
                    + " information_schema.key_column_usage WHERE referenced_table_name IS NOT NULL"
                    + " AND table_schema = "
                    + Sql.text(database)
                    + " ORDER BY ordinal_position");
    for (List<String> key : keys) {
      List<List<String>> own =
          requireNonNull(parts.get(key.get(0))).stream()
              .filter(part -> part.get(1).equals(key.get(1)))
              .toList();
      Table child = tables.get(site.name(database, key.get(1)));
      Table parent = tables.get(site.name(own.get(0).get(3), own.get(0).get(4)));
      if (parent != null && child != null) {
        byParent
            .computeIfAbsent(parent.name(), any -> new ArrayList<>())
            .add(
                new Cascade(
                    own.stream().map(part -> parent.placeOf(part.get(5))).toList(),
                    child.name(),
                    own.stream().map(part -> child.placeOf(part.get(2))).toList(),
                    key.get(2),
                    key.get(3)));
      }
    }
  }
}
