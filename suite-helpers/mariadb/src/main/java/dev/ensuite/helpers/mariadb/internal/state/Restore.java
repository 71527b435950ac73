package dev.ensuite.helpers.mariadb.internal.state;

import static java.util.Objects.requireNonNull;

import dev.ensuite.helpers.mariadb.internal.rows.Content;
import dev.ensuite.helpers.mariadb.internal.rows.RowWriter;
import dev.ensuite.helpers.mariadb.internal.rows.Rows;
import dev.ensuite.helpers.mariadb.internal.schema.Catalog;
import dev.ensuite.helpers.mariadb.internal.schema.Definition;
import dev.ensuite.helpers.mariadb.internal.schema.Site;
import dev.ensuite.helpers.mariadb.internal.schema.Table;
import dev.ensuite.helpers.mariadb.internal.sql.Batch;
import dev.ensuite.helpers.mariadb.internal.sql.Sql;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One way from a state to another: objects that differ are made anew, and rows are put back. */
public final class Restore {
  /**
   * Foreign keys are off, so nothing cascades and any order will do. Every stored value is taken.
   */
  public static final String SESSION =
      "SET sql_mode = 'NO_AUTO_VALUE_ON_ZERO,ALLOW_INVALID_DATES' /*M! , sql_mode ="
          + " 'NO_AUTO_VALUE_ON_ZERO,ALLOW_INVALID_DATES,NO_AUTO_CREATE_USER' */,"
          + " collation_connection = 'utf8mb4_general_ci', time_zone = '+00:00', foreign_key_checks"
          + " = 0, autocommit = 1, sql_safe_updates = 0, sql_select_limit = 18446744073709551615,"
          + " explicit_defaults_for_timestamp = 1, character_set_results = NULL,"
          + " group_concat_max_len = 1073741824 /*!80013 , range_optimizer_max_mem_size = 0,"
          + " sql_require_primary_key = 0, cte_max_recursion_depth = 1000, max_execution_time = 0"
          + " */ /*M! , in_predicate_conversion_threshold = 0, max_statement_time = 0,"
          + " check_constraint_checks = 0, system_versioning_alter_history = KEEP */ /*M!101100 ,"
          + " system_versioning_insert_history = 1 */";

  private final Batch batch;
  private final Connection control;
  private final Site site;
  private final State now;
  private final State target;

  /** The keys of the objects that are dropped, if they are there, and made if they should be. */
  private final Set<String> renewed = new HashSet<>();

  Restore(Batch batch, Site site, State now, State target) {
    this.batch = batch;
    this.site = site;
    this.control = batch.connection();
    this.now = now;
    this.target = target;
  }

  void run() throws SQLException {
    findChangedObjects();
    Map<Table, Content> stale = new LinkedHashMap<>();
    Set<String> disturbed = new HashSet<>();
    for (Table table : target.catalog.tables().values()) {
      Content has =
          renewed.contains(table.definitionKey())
              ? new Content(Rows.NONE, table.isSequence() ? "" : Table.FIRST)
              : now.of(table.name());
      Content wants = target.of(table.name());
      if (!has.rows().isLike(wants.rows())) {
        disturbed.add(table.definitionKey());
        stale.put(table, has);
      } else if (!has.counter().equals(wants.counter())) {
        stale.put(table, has);
      }
    }
    renewDependants(disturbed);
    List<Definition> old = renewedOf(now);
    Collections.reverse(old);
    for (Definition definition : old) {
      boolean stays =
          definition.name().database().isEmpty()
              || target.catalog.definitions().containsKey(definition.key());
      if (!stays || !definition.kind().equals("DATABASE")) {
        Sql.run(control, definition.drop());
      }
    }
    Map<Boolean, List<Definition>> late =
        renewedOf(target).stream()
            .collect(Collectors.partitioningBy(each -> each.kind().matches("TRIGGER|EVENT")));
    create(requireNonNull(late.get(false)));

    for (Map.Entry<Table, Content> table : stale.entrySet()) {
      new RowWriter(batch, table.getKey())
          .write(
              table.getValue(),
              target.of(table.getKey().name()),
              !disturbed.contains(table.getKey().definitionKey()));
    }
    batch.run();
    create(requireNonNull(late.get(true)));
  }

  private void findChangedObjects() {
    if (now.catalog.isLike(target.catalog)) {
      return;
    }
    Map<String, Definition> has = now.catalog.definitions();
    Map<String, Definition> wants = target.catalog.definitions();
    Stream.concat(has.keySet().stream(), wants.keySet().stream())
        .filter(key -> !Objects.equals(has.get(key), wants.get(key)))
        .forEach(renewed::add);
    if (!Catalog.triggers(has).equals(Catalog.triggers(wants))) {
      // Their order is that of their making.
      Stream.concat(Catalog.triggers(has).stream(), Catalog.triggers(wants).stream())
          .forEach(trigger -> renewed.add(trigger.key()));
    }
  }

  /** A trigger cannot be turned off, so it goes while its table's rows are written. */
  private void renewDependants(Set<String> disturbed) {
    for (Definition definition : now.catalog.definitions().values()) {
      if (renewed.contains(definition.owner()) || disturbed.contains(definition.owner())) {
        renewed.add(definition.key());
      }
    }
  }

  private List<Definition> renewedOf(State state) {
    return renewed.isEmpty()
        ? new ArrayList<>()
        : state.catalog.definitions().values().stream()
            .filter(definition -> renewed.contains(definition.key()))
            .sorted(
                Comparator.comparing(Definition::rank)
                    .thenComparing(each -> !each.name().database().isEmpty()))
            .collect(Collectors.toCollection(ArrayList::new));
  }

  /** A view may use a later one, so those that fail go round again while any succeeds. */
  private void create(List<Definition> definitions) throws SQLException {
    List<Definition> left = new ArrayList<>();
    SQLException first = null;
    for (Definition definition : definitions) {
      try {
        Sql.run(control, definition.session().isEmpty() ? "DO 0" : "SET " + definition.session());
        create(definition);
      } catch (SQLException e) {
        first =
            first != null
                ? first
                : new SQLException(
                    "Cannot make the "
                        + definition.kind().toLowerCase(Locale.ROOT)
                        + " "
                        + (definition.name().name().isEmpty()
                            ? site.databaseOf(definition.name())
                            : definition.name())
                        + " again: "
                        + e.getMessage(),
                    e.getSQLState(),
                    e.getErrorCode(),
                    e);
        if (!definition.kind().matches("VIEW|GRANT")) {
          throw first;
        }
        left.add(definition);
      }
      if (!definition.session().isEmpty()) {
        Sql.run(control, SESSION);
      }
    }
    if (first != null && left.size() == definitions.size()) {
      throw first;
    }
    if (!left.isEmpty()) {
      create(left);
    }
  }

  private void create(Definition definition) throws SQLException {
    String database = Sql.name(site.databaseOf(definition.name()));
    String create = definition.createAs(site.account());
    if (definition.kind().equals("DATABASE")) {
      Sql.run(
          control,
          "CREATE DATABASE IF NOT EXISTS "
              + database
              + "; ALTER DATABASE "
              + database
              + " "
              + create
              + "; USE "
              + Sql.name(site.home()));
    } else if (definition.name().database().isEmpty()) {
      Sql.run(control, create);
    } else {
      Sql.run(control, "USE " + database);
      try {
        Sql.run(control, create);
      } finally {
        Sql.run(control, "USE " + Sql.name(site.home()));
      }
    }
  }
}
