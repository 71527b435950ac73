package dev.ensuite.helpers.mariadb.internal.session;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import dev.ensuite.helpers.mariadb.internal.sql.Sql;
import java.sql.SQLException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What a session remembers. Each value is an expression that gives it again. */
record SessionState(Map<Item, String> items) {
  /** In the order of undoing. */
  enum Kind {
    ROLE("the role"),
    TABLE_LOCKS("LOCK TABLES"),
    SETTING("the setting "),
    DATABASE("the default database"),
    VARIABLE("the variable @"),
    LOCK("the lock "),
    TEMPORARY("the temporary table ");

    private final String words;

    Kind(String words) {
      this.words = words;
    }
  }

  record Item(Kind kind, String name) {
    @Override
    public String toString() {
      return kind.words + name;
    }
  }

  // These move by themselves, or are the driver's, which remembers them.
  private static final Pattern NOT_OURS =
      Pattern.compile(
          "timestamp|identity|(last_)?insert_id|pseudo_.*|rand_seed.|(warning|error)_count|in_transaction"
              + "|.*gtid.*|statement_id|original_commit_timestamp|(character_set|collation)_database"
              + "|autocommit|(tx|transaction)_(isolation|read_only)|sql_select_limit|net_write_timeout");
  private static final String LITERAL =
      "IF(# IS NULL OR (CHARSET(#) = 'binary' AND HEX(CONCAT(#)) REGEXP"
          + " '^(2D)?3[0-9](3[0-9]|2[BDE]|65)*$'), CAST(# AS BINARY), CONCAT('_', CHARSET(#), '"
          + " x''', HEX(#), ''' COLLATE `', COLLATION(#), '`'))";
  private static final String CLOCK =
      "IF(ABS(@@timestamp - UNIX_TIMESTAMP(SYSDATE())) < 5, 'DEFAULT', CAST(@@timestamp AS"
          + " DECIMAL(20, 6)))";
  private static final String NO_LIMIT = " LIMIT 100000";

  static SessionState read(Link link, Vocabulary heard, boolean mariaDb, boolean tablesLocked)
      throws SQLException {
    Map<Item, String> asked = new LinkedHashMap<>();
    asked.put(new Item(Kind.ROLE, ""), "CURRENT_ROLE()");
    asked.put(new Item(Kind.DATABASE, ""), "DATABASE()");
    asked.put(new Item(Kind.SETTING, "timestamp"), CLOCK);
    heard.variables.forEach(
        name -> asked.put(new Item(Kind.VARIABLE, name), LITERAL.replace("#", "@" + name)));
    heard.locks.stream()
        .filter(name -> name.length() > 2 && name.length() <= 66) // MySQL refuses any other
        .forEach(
            name ->
                asked.put(
                    new Item(Kind.LOCK, name),
                    "IF(IS_USED_LOCK(" + name + ") = CONNECTION_ID(), 1, NULL)"));
    Map<Item, String> items = new HashMap<>();
    Iterator<String> values =
        link.ask("SELECT " + String.join(", ", asked.values()) + NO_LIMIT).get(0).iterator();
    asked.keySet().forEach(item -> items.put(item, values.next()));
    items.put(new Item(Kind.TABLE_LOCKS, ""), tablesLocked ? "" : null);
    items.values().removeIf(Objects::isNull);
    for (List<String> row :
        link.ask(
            "SELECT * FROM "
                + (mariaDb ? "information" : "performance")
                + "_schema.session_variables"
                + NO_LIMIT)) {
      String name = row.get(0).toLowerCase(Locale.ROOT);
      if (!NOT_OURS.matcher(name).matches()) {
        items.put(new Item(Kind.SETTING, name), setting(name, Objects.toString(row.get(1), "")));
      }
    }
    for (String table : heard.temporaryTables) {
      readTemporary(link, table)
          .ifPresent(value -> items.put(new Item(Kind.TEMPORARY, table), value));
    }
    return new SessionState(items);
  }

  private static String setting(String name, String value) {
    if (value.isEmpty() && name.equals("character_set_results")) {
      return "NULL";
    }
    return value.matches("\\d+(\\.\\d+)?")
        ? value
        : "_utf8mb4 x'" + HexFormat.of().formatHex(value.getBytes(ISO_8859_1)) + "'";
  }

  /** Returns the checksum of its rows, a space, and its definition. */
  private static Optional<String> readTemporary(Link link, String table) throws SQLException {
    String create;
    try {
      create = link.ask("SHOW CREATE TABLE " + table).get(0).get(1);
    } catch (SQLException e) {
      if (link.isClosed()) {
        throw e;
      }
      return Optional.empty();
    }
    return create.startsWith("CREATE TEMPORARY")
        ? Optional.of(link.ask("CHECKSUM TABLE " + table).get(0).get(1) + " " + create)
        : Optional.empty();
  }

  boolean hasTemporaryTables() {
    return items.keySet().stream().anyMatch(item -> item.kind == Kind.TEMPORARY);
  }

  private static String spare(Item table, String value) {
    return "ensuite_"
        + Integer.toHexString(table.name.hashCode())
        + "_"
        + Integer.toHexString(value.hashCode());
  }

  /** Keeps the rows of the session's temporary tables beside them, for the way back. */
  void save(Link link) throws SQLException {
    for (Map.Entry<Item, String> item : items.entrySet()) {
      if (item.getKey().kind == Kind.TEMPORARY) {
        String spare = spare(item.getKey(), item.getValue());
        link.ask("DROP TEMPORARY TABLE IF EXISTS " + spare);
        link.ask(
            "CREATE TEMPORARY TABLE "
                + spare
                + " ENGINE = MyISAM SELECT * FROM "
                + item.getKey().name
                + " LIMIT 4294967295");
      }
    }
  }

  /** Leaves out a lock that has gone: whoever gave it up knows that it has. */
  List<Item> changesSince(SessionState earlier) {
    return Stream.concat(items.keySet().stream(), earlier.items.keySet().stream())
        .distinct()
        .filter(item -> !Objects.equals(items.get(item), earlier.items.get(item)))
        .filter(
            item ->
                switch (item.kind) {
                  case LOCK, TABLE_LOCKS -> items.containsKey(item);
                  case DATABASE, SETTING -> earlier.items.containsKey(item);
                  default -> true;
                })
        .sorted(Comparator.comparing(Item::kind).thenComparing(Item::name))
        .toList();
  }

  List<String> locks() {
    return items.keySet().stream().filter(item -> item.kind == Kind.LOCK).map(Item::name).toList();
  }

  /** Makes one item of the session as it is here. */
  void restore(Link link, Item item, boolean mariaDb) throws SQLException {
    String wanted = items.get(item);
    switch (item.kind) {
      case ROLE ->
          link.ask("SET ROLE " + (wanted == null ? "NONE" : mariaDb ? Sql.name(wanted) : wanted));
      case TABLE_LOCKS -> link.ask("UNLOCK TABLES");
      case SETTING -> link.ask("SET SESSION " + item.name + " = " + wanted);
      case DATABASE -> link.ask("USE " + Sql.name(requireNonNull(wanted)));
      case VARIABLE -> link.ask("SET @" + item.name + " = " + wanted);
      case LOCK -> {
        // A session may hold one lock several times.
        String released = "1";
        while ("1".equals(released)) {
          released = link.ask("SELECT RELEASE_LOCK(" + item.name + ")" + NO_LIMIT).get(0).get(0);
        }
      }
      case TEMPORARY -> {
        link.ask("DROP TEMPORARY TABLE IF EXISTS " + item.name);
        if (wanted != null) {
          link.ask("CREATE TEMPORARY TABLE " + item.name + wanted.substring(wanted.indexOf(" (")));
          link.ask(
              "INSERT INTO "
                  + item.name
                  + " SELECT * FROM "
                  + spare(item, wanted)
                  + " LIMIT 4294967295");
        }
      }
    }
  }
}
