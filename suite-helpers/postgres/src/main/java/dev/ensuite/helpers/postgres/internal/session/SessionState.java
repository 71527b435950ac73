package dev.ensuite.helpers.postgres.internal.session;

import dev.ensuite.helpers.postgres.internal.relay.Link;
import dev.ensuite.helpers.postgres.internal.sql.Sql;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a session remembers beyond a new one's defaults. */
record SessionState(Map<Item, String> items) {
  static final SessionState NEW = new SessionState(Map.of());

  /** In the order of undoing: the role comes first, since it decides what may be undone. */
  enum Kind {
    AUTHORIZATION,
    ROLE,
    SETTING,
    CHANNEL,
    LOCK,
    CURSOR,
    TEMPORARY,
    ROWS
  }

  /** A temporary object's name starts with its type, and a lock's is the call that frees it. */
  record Item(Kind kind, String name) {
    @Override
    public String toString() {
      return switch (kind) {
        case AUTHORIZATION, ROLE, SETTING -> "the setting " + name;
        case CHANNEL -> "LISTEN " + name;
        case LOCK -> "the advisory lock " + name.substring(name.indexOf('('));
        case CURSOR -> "the cursor " + name;
        case TEMPORARY -> "the temporary " + name;
        case ROWS -> "the rows of the temporary table " + name;
      };
    }
  }

  // pg_settings lacks the role and the application's own settings, which are asked for by name.
  private static final String QUERY =
      """
      SELECT 'SETTING', name, setting FROM pg_catalog.pg_show_all_settings()
        WHERE source = 'session' AND setting <> reset_val AND name !~ '^transaction_[ird]'
      UNION ALL SELECT 'SETTING', n, current_setting(n, true) FROM unnest('{%s}'::text[]) n
        WHERE current_setting(n, true) <> ''
      UNION ALL VALUES ('AUTHORIZATION', 'session_authorization', session_user::text),
        ('ROLE', 'role', current_setting('role')), ('', '', pg_my_temp_schema()::text)
      UNION ALL SELECT 'CHANNEL', c, '' FROM pg_listening_channels() c
      UNION ALL SELECT 'CURSOR', name, '' FROM pg_cursor() WHERE is_holdable
      UNION ALL SELECT 'LOCK', concat('pg_advisory_unlock', CASE mode WHEN 'ShareLock' THEN '_shared' END, '(',
          CASE objsubid WHEN 1 THEN (classid::int8 << 32 | objid::int8)::text
          ELSE concat(classid::int4, ', ', objid::int4) END, ')'), ''
        FROM pg_lock_status() WHERE locktype = 'advisory' AND pid = pg_backend_pid()
      """;

  private static final String TEMPORARY =
      """
      SELECT type, identity, CASE type WHEN 'table' THEN has_table_privilege(objid, 'SELECT') END
      FROM pg_catalog.pg_depend, pg_identify_object(classid, objid, 0)
      WHERE refclassid = 'pg_namespace'::regclass AND refobjid = pg_my_temp_schema()
      """;

  static SessionState read(Link link, Collection<String> customSettings) throws SQLException {
    Map<Item, String> items = new HashMap<>();
    for (List<String> row : link.ask(QUERY.formatted(String.join(",", customSettings)))) {
      if (!row.get(0).isEmpty()) {
        items.put(new Item(Kind.valueOf(row.get(0)), row.get(1)), row.get(2));
      } else if (!row.get(2).equals("0")) {
        readTemporary(link, items);
      }
    }
    return new SessionState(items);
  }

  private static void readTemporary(Link link, Map<Item, String> items) throws SQLException {
    for (List<String> row : link.ask(TEMPORARY)) {
      String name = row.get(1);
      items.put(new Item(Kind.TEMPORARY, row.get(0) + " " + name), "");
      if (row.get(2).equals("t")) {
        String rows = "SELECT array_agg(t.* ORDER BY (t.*)::text) FROM ONLY " + name + " t";
        items.put(new Item(Kind.ROWS, name), link.ask(rows).get(0).get(0));
      }
    }
  }

  List<Item> differences(SessionState other) {
    return Stream.concat(items.keySet().stream(), other.items.keySet().stream())
        .distinct()
        .filter(item -> !Objects.equals(items.get(item), other.items.get(item)))
        .filter(item -> item.kind != Kind.ROWS || (has(item) && other.has(item)))
        .sorted(Comparator.comparing(Item::kind).thenComparing(Item::name))
        .toList();
  }

  /** Leaves out a lock or cursor that has gone: whoever gave it up knows that it has. */
  List<Item> changesSince(SessionState earlier) {
    return differences(earlier).stream()
        .filter(
            item ->
                switch (item.kind) {
                  case AUTHORIZATION, ROLE -> earlier.has(item);
                  case LOCK, CURSOR -> has(item);
                  default -> true;
                })
        .toList();
  }

  /** Leaves out a setting that was not asked for earlier, and so may be at its default. */
  List<Item> certainChangesSince(SessionState earlier) {
    return changesSince(earlier).stream()
        .filter(item -> item.kind != Kind.SETTING || earlier.has(item))
        .toList();
  }

  private boolean has(Item item) {
    return items.containsKey(item);
  }

  /** Returns the statements that lead from this state back to an earlier one, as far as any do. */
  List<String> wayBackTo(SessionState earlier) {
    List<Item> differences = differences(earlier);
    List<String> statements = new ArrayList<>();
    for (Item item : differences) {
      String wanted = earlier.items.get(item);
      String name = item.name;
      statements.addAll(
          switch (item.kind) {
            case AUTHORIZATION ->
                List.of(
                    set(name, wanted), set("role", earlier.items.get(new Item(Kind.ROLE, "role"))));
            case ROLE, SETTING -> List.of(set(name, wanted));
            case CHANNEL -> List.of((wanted == null ? "UNLISTEN " : "LISTEN ") + Sql.name(name));
            // A session may hold one lock several times.
            case LOCK ->
                wanted == null
                    ? List.of("DO 'BEGIN WHILE " + name + " LOOP END LOOP; END'")
                    : List.of();
            case CURSOR -> wanted == null ? List.of("CLOSE " + Sql.name(name)) : List.of();
            case TEMPORARY ->
                wanted == null
                    ? List.of(
                        "DROP " + name.replaceFirst(" (?=pg_temp)", " IF EXISTS ") + " CASCADE")
                    : List.of();
            case ROWS -> refill(name, Objects.requireNonNull(wanted));
          });
    }
    return statements;
  }

  /** Like {@link #wayBackTo}, for the state of a session that has ended, whose locks are free. */
  List<String> wayToAnother(SessionState ended) {
    List<String> statements = new ArrayList<>(wayBackTo(ended));
    ended.items.keySet().stream()
        .filter(item -> item.kind == Kind.LOCK)
        .forEach(
            lock ->
                statements.add(
                    "SELECT " + lock.name.replace("pg_advisory_unlock", "pg_try_advisory_lock")));
    return statements;
  }

  boolean hasObjects() {
    return items.keySet().stream()
        .anyMatch(item -> item.kind == Kind.TEMPORARY || item.kind == Kind.CURSOR);
  }

  private static String set(String name, @Nullable String value) {
    return "SELECT pg_catalog.set_config("
        + Sql.text(name)
        + ", "
        + (value == null ? "NULL" : Sql.text(value))
        + ", false)";
  }

  private static List<String> refill(String table, String rows) {
    return List.of(
        "DELETE FROM ONLY " + table,
        "INSERT INTO "
            + table
            + " OVERRIDING SYSTEM VALUE SELECT * FROM unnest("
            + Sql.text(rows.isEmpty() ? "{}" : rows)
            + "::"
            + table
            + "[])");
  }
}
