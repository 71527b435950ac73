package dev.ensuite.helpers.postgres.internal.server;

import static java.util.Objects.requireNonNull;

import dev.ensuite.helpers.postgres.internal.rows.Mark;
import dev.ensuite.helpers.postgres.internal.sql.Sql;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;

/** Notices changes to a database's schema by reading the system catalogs. Nothing is installed. */
public final class Catalogs {
  private static final int FIRST_USER_OID = 16384;

  // Statistics only steer plans, and large objects are restored as data.
  private static final Set<String> IGNORED =
      Set.of("pg_statistic", "pg_statistic_ext_data", "pg_largeobject", "pg_largeobject_metadata");

  /** The catalogs that are marked together. */
  public enum Part {
    /** pg_class, which is all that TRUNCATE changes. */
    CLASSES,
    /** The database's owner, grants and settings, which the whole server's catalogs hold. */
    SHARED,
    OTHERS;

    static Part of(String catalog) {
      return switch (catalog) {
        case "pg_class" -> CLASSES;
        case "pg_database", "pg_db_role_setting" -> SHARED;
        default -> OTHERS;
      };
    }
  }

  // Large catalogs whose built-in rows nobody edits, and the indexed column that skips those.
  private static final Map<String, String> USER_ROWS =
      pairs(
          "pg_attribute attrelid pg_type oid pg_operator oid pg_amop oid pg_amproc oid pg_collation"
              + " oid pg_cast oid pg_opclass oid pg_opfamily oid pg_conversion oid pg_constraint"
              + " oid pg_rewrite oid pg_index indexrelid pg_aggregate aggfnoid pg_description"
              + " objoid pg_ts_config_map mapcfg pg_init_privs objoid");

  // The columns that tie a row to a temporary relation or schema.
  private static final Map<String, String> RELATION =
      pairs(
          "pg_class oid pg_attribute attrelid pg_index indrelid pg_attrdef adrelid pg_trigger"
              + " tgrelid pg_rewrite ev_class pg_sequence seqrelid pg_depend objid");
  private static final Map<String, String> NAMESPACE =
      pairs(
          "pg_namespace oid pg_type typnamespace pg_constraint connamespace pg_proc pronamespace");

  // What TRUNCATE and VACUUM change, hints that stay set after a DROP, and what differs in a copy.
  private static final String PHYSICAL =
      "{relfilenode,relpages,reltuples,relallvisible,relallfrozen,relfrozenxid,relminmxid,relhasindex,relhastriggers,relhasrules,relhassubclass,indcheckxmin,setdatabase,datname,datfrozenxid,datminmxid,dathasloginevt}";

  private static final String THIS_DATABASE =
      "(SELECT oid FROM pg_database WHERE datname = current_database())";

  /** A transaction id from before the first migration. */
  public final long anchor;

  private final Map<Part, String> markQueries = new EnumMap<>(Part.class);
  private final String hashQuery;
  private final String classHashQuery;

  private Catalogs(long anchor, List<String> names) {
    this.anchor = anchor;
    Map<Part, StringJoiner> ages = new EnumMap<>(Part.class);
    StringJoiner classHashes = new StringJoiner("");
    StringJoiner hashes = new StringJoiner(" UNION ALL ");
    for (String name : names) {
      String from = " FROM pg_catalog." + name + " c WHERE " + rowsOfInterest(name);
      // Whatever changes pg_depend changes another catalog, and it has no index to skip by.
      if (!name.equals("pg_depend")) {
        ages.computeIfAbsent(Part.of(name), part -> new StringJoiner(" UNION ALL "))
            .add("SELECT age(xmin)" + from);
      }
      String content =
          "(to_jsonb(c) - '"
              + PHYSICAL
              + "'::text[]"
              + (name.equals("pg_database") ? " - 'oid'" : "")
              + ")::text";
      (Part.of(name) == Part.CLASSES ? classHashes : hashes)
          .add(
              "SELECT CASE WHEN age(xmin) <= "
                  + anchorAge()
                  + " THEN hashtextextended("
                  + content
                  + ", 0) ELSE 1 END"
                  + from
                  + notTemporary(name));
    }
    ages.forEach((part, union) -> markQueries.put(part, markQuery(union)));
    hashQuery = hashQuery(hashes);
    classHashQuery = hashQuery(classHashes);
  }

  private static String hashQuery(StringJoiner hashes) {
    return "SELECT sum(hash) FROM (" + hashes + ") AS catalogs(hash)";
  }

  // The rows that initdb wrote first have the highest age for ever, and none of them can go.
  private String markQuery(StringJoiner ages) {
    return "SELECT "
        + anchorAge()
        + ", count(*), sum(age), min(age) FROM ("
        + ages
        + " OFFSET 0) AS ages(age) WHERE age < 2147483647";
  }

  /** {@code anchor} is an expression. */
  public static Catalogs read(Connection connection, String anchor) throws SQLException {
    List<String> names =
        Sql.rows(
            connection,
            "SELECT relname FROM pg_class WHERE relnamespace = 'pg_catalog'::regnamespace AND"
                + " relkind = 'r' AND oid < "
                + FIRST_USER_OID
                + " AND (NOT relisshared OR relname IN ('pg_database', 'pg_db_role_setting'))",
            row -> row.getString(1));
    names.removeAll(IGNORED);
    return new Catalogs(Long.parseLong(Sql.value(connection, "SELECT " + anchor)), names);
  }

  private static String rowsOfInterest(String catalog) {
    return switch (catalog) {
      case "pg_database" -> "datname = current_database()";
      case "pg_db_role_setting" -> "setdatabase = " + THIS_DATABASE;
      case "pg_depend" -> "(classid = 'pg_class'::regclass OR deptype = 'e')";
      case "pg_description" ->
          "(objoid >= " + FIRST_USER_OID + " OR objoid = 2200)"; // schema public
      default ->
          USER_ROWS.containsKey(catalog)
              ? USER_ROWS.get(catalog) + " >= " + FIRST_USER_OID + "::oid"
              : "true";
    };
  }

  private static String notTemporary(String catalog) {
    if (RELATION.containsKey(catalog)) {
      return " AND c."
          + RELATION.get(catalog)
          + " NOT IN (SELECT oid FROM pg_class WHERE relpersistence = 't')";
    }
    return NAMESPACE.containsKey(catalog)
        ? " AND c."
            + NAMESPACE.get(catalog)
            + " NOT IN (SELECT oid FROM pg_namespace WHERE nspname ~ '^pg_(toast_)?temp_')"
        : "";
  }

  private static Map<String, String> pairs(String words) {
    Map<String, String> pairs = new HashMap<>();
    String[] each = words.split(" ", -1);
    for (int i = 0; i < each.length; i += 2) {
      pairs.put(each[i], each[i + 1]);
    }
    return pairs;
  }

  private String anchorAge() {
    return "age('" + (anchor & 0xFFFFFFFFL) + "'::xid)";
  }

  public long anchorAge(Connection connection) throws SQLException {
    return Sql.repeated(connection, "SELECT " + anchorAge(), row -> row.getLong(1)).get(0);
  }

  /** Quick, and one part's moves with any DDL, even one that leaves the schema as it was. */
  public Mark mark(Connection connection, Part part) throws SQLException {
    String query = requireNonNull(markQueries.get(part));
    return Sql.repeated(connection, query, row -> Mark.read(row, row.getLong(1))).get(0);
  }

  /** Slow, and equal for equal schemas, whatever was truncated or temporary on the way. */
  public String hash(Connection connection) throws SQLException {
    return Sql.value(connection, classHashQuery) + " " + Sql.value(connection, hashQuery);
  }

  /** Compares a hash in the part that pg_class gives. */
  public boolean hasClassesOf(Connection connection, String hash) throws SQLException {
    return hash.startsWith(Sql.value(connection, classHashQuery) + " ");
  }

  private static final String DROPPABLE =
      """
      SELECT tableoid, oid FROM pg_class WHERE relpersistence <> 't' AND relkind <> 't'
      UNION ALL SELECT tableoid, oid FROM pg_proc
      UNION ALL SELECT tableoid, oid FROM pg_type WHERE typtype IN ('d', 'e', 'r')
      UNION ALL SELECT tableoid, oid FROM pg_namespace WHERE nspname !~ '^pg_'
      UNION ALL SELECT tableoid, oid FROM pg_trigger WHERE NOT tgisinternal
      UNION ALL SELECT tableoid, oid FROM pg_policy
      UNION ALL SELECT tableoid, oid FROM pg_extension
      """;

  public static long newestObject(Connection connection) throws SQLException {
    return Long.parseLong(
        Sql.value(connection, "SELECT max(oid) FROM (" + DROPPABLE + ") AS objects"));
  }

  /** Returns statements that drop what was created after an object. Some may find it gone. */
  public static List<String> dropsAfter(Connection connection, long newest) throws SQLException {
    return Sql.rows(
        connection,
        "SELECT 'DROP ' || replace(type, 'composite ', '') || ' IF EXISTS ' || identity || '"
            + " CASCADE' FROM ("
            + DROPPABLE
            + ") AS objects(class, oid), pg_identify_object(class, oid, 0) WHERE oid > "
            + newest
            + " ORDER BY oid",
        row -> row.getString(1));
  }
}
