package dev.ensuite.helpers.mariadb.internal.schema;

import dev.ensuite.helpers.mariadb.internal.sql.Sql;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Reads the schema of a copy, and leaves the session in the copy's own database. */
public final class CatalogReader {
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
  private final Site site;
  private final TableReader tables;
  private final Map<String, Definition> found = new LinkedHashMap<>();
  private final Map<String, List<List<String>>> relations = new LinkedHashMap<>();
  private String database = "";

  public CatalogReader(Connection control, Site site) {
    this.control = control;
    this.site = site;
    this.tables = new TableReader(control, site);
  }

  private List<List<String>> rows(String sql) throws SQLException {
    return Sql.rows(control, sql);
  }

  private List<String> show(String kind, String name) throws SQLException {
    return rows("SHOW CREATE " + kind + " " + Sql.name(name)).get(0);
  }

  private void add(String kind, String name, String owner, String create, String session) {
    String portable = OWN_DEFINER.matcher(create).replaceFirst(Definition.OWN_DEFINER);
    Definition definition =
        new Definition(
            kind,
            site.name(database, name),
            owner,
            site.wholeServer() ? portable : portable.replaceAll(qualifier(), ""),
            session);
    found.put(definition.key(), definition);
  }

  /** A container's database may be called test, which is no name where it stands without quotes. */
  private String qualifier() {
    String quote = database.startsWith("ensuite_") ? "[`\"]?" : "[`\"]";
    return quote + Pattern.quote(database) + quote + "\\.";
  }

  private static String session(String mode, String collation) {
    return "sql_mode = " + Sql.text(mode) + ", collation_connection = " + Sql.text(collation);
  }

  public Map<String, Definition> definitions() throws SQLException {
    List<List<String>> databases =
        rows(
            "SELECT schema_name, default_collation_name FROM information_schema.schemata"
                + (site.wholeServer() ? "" : " WHERE schema_name = " + Sql.text(site.home()))
                + " ORDER BY schema_name = "
                + Sql.text(site.home())
                + ", 1");
    for (List<String> each : databases) {
      database = each.get(0);
      if (!Site.SYSTEM.contains(database)) {
        Sql.run(control, "USE " + Sql.name(database));
        add("DATABASE", "", "", "COLLATE " + each.get(1), "");
        addObjects();
      }
    }
    return found;
  }

  private void addObjects() throws SQLException {
    List<List<String>> listed = tables.relations(database);
    relations.put(database, listed);
    for (List<String> relation : listed) {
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
          Definition.key("TABLE", site.name(database, trigger.get(1))),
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
    // A copy that has a whole server has its grant tables too.
    for (List<String> grant : site.wholeServer() ? List.<List<String>>of() : rows(GRANTS)) {
      String[] routine = grant.get(1).split(" ", 2);
      String owner =
          routine.length < 2 ? "" : Definition.key(routine[0], site.name(database, routine[1]));
      add("GRANT", grant.get(0), owner, grant.get(0), "");
    }
  }

  /** Follows {@link #definitions}. */
  public Catalog catalog(Map<String, Definition> definitions) throws SQLException {
    Map<Name, Table> all = new LinkedHashMap<>();
    for (Map.Entry<String, List<List<String>>> each : relations.entrySet()) {
      all.putAll(tables.tables(each.getKey(), each.getValue()));
    }
    Map<Name, List<Cascade>> cascades = new HashMap<>();
    for (String each : relations.keySet()) {
      tables.addCascades(each, all, cascades);
    }
    return new Catalog(definitions, all, cascades);
  }
}
