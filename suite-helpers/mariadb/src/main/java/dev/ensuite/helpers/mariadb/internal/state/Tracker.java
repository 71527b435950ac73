package dev.ensuite.helpers.mariadb.internal.state;

import static java.util.Objects.requireNonNull;

import dev.ensuite.helpers.mariadb.internal.sql.Sql;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Knows the state of one database, and reads only what may have changed. Not thread-safe. */
public final class Tracker {
  private final String database;
  private final String account;
  private final @Nullable BinaryLog log;

  // A server may print an object that it has made from its own text a little differently.
  private final Map<Definition, Definition> reprinted = new HashMap<>();

  private State known = State.EMPTY;

  /** False from the moment that the log has been taken until what it said has been read. */
  private boolean trusted;

  /**
   * {@code account} defines the objects that are made again. Without a log, all is read each time.
   */
  public Tracker(String database, String account, @Nullable BinaryLog log) {
    this.database = database;
    this.account = account;
    this.log = log;
  }

  public State read(Connection control) throws SQLException {
    boolean mayUseLog = trusted;
    trusted = false;
    BinaryLog.Writes writes = log == null ? null : log.take(database);
    boolean narrow =
        mayUseLog
            && writes != null
            && !writes.schema
            && known.catalog.tables().keySet().containsAll(writes.tables);
    known = narrow ? readSome(control, requireNonNull(writes)) : readAll(control);
    trusted = true;
    return known;
  }

  private State readAll(Connection control) throws SQLException {
    CatalogReader reader = new CatalogReader(control, database);
    Map<String, Definition> definitions = reader.definitions();
    definitions.replaceAll((key, read) -> reprinted.getOrDefault(read, read));
    boolean same = known.catalog.hasDefinitions(definitions);
    Catalog catalog = same ? known.catalog : new Catalog(definitions, reader.tables());
    Map<String, Content> contents = new HashMap<>();
    for (Table table : catalog.tables().values()) {
      Content read = table.read(control);
      contents.put(
          table.name(), read.equals(known.of(table.name())) ? known.of(table.name()) : read);
    }
    return same ? known.with(contents) : new State(catalog, contents);
  }

  private State readSome(Connection control, BinaryLog.Writes writes) throws SQLException {
    Map<String, Table> tables = known.catalog.tables();
    Deque<String> parents = new ArrayDeque<>(writes.cascading);
    while (!parents.isEmpty()) {
      for (String child : requireNonNull(tables.get(parents.remove())).cascades()) {
        boolean mayHaveRows = writes.tables.contains(child) || !known.of(child).rows().isEmpty();
        if (mayHaveRows && writes.cascading.add(child)) {
          writes.tables.add(child);
          parents.add(child);
        }
      }
    }
    // An insert that failed or was rolled back has taken a number, and is in no log.
    StringBuilder queries =
        new StringBuilder(
            "SELECT SUBSTRING_INDEX(name, '/', -1), autoinc FROM"
                + " information_schema.innodb_sys_tablestats WHERE autoinc > 0 AND name LIKE '"
                + database
                + "/%'");
    List<Table> written =
        writes.tables.stream().map(name -> requireNonNull(tables.get(name))).toList();
    written.forEach(table -> queries.append(';').append(table.select()));
    Iterator<List<List<String>>> results = Sql.results(control, queries.toString()).iterator();
    Map<String, String> counters = new HashMap<>();
    results.next().forEach(row -> counters.put(row.get(0), row.get(1)));
    Map<String, Content> contents = new HashMap<>();
    for (Table table : written) {
      String counter = table.counts() ? counters.get(table.name()) : null;
      contents.put(
          table.name(),
          new Content(results.next(), counter == null ? table.counter(control) : counter));
    }
    for (Table table : tables.values()) {
      Content was = known.of(table.name());
      if (table.counts()
          && !contents.containsKey(table.name())
          && !was.counter().equals(counters.get(table.name()))) {
        contents.put(table.name(), new Content(was.rows(), table.counter(control)));
      }
    }
    return known.with(contents);
  }

  /** Takes the database from the state that {@link #read} has just returned to another. */
  public void write(Connection control, State target) throws SQLException {
    if (target == known) {
      return;
    }
    trusted = false;
    boolean sameSchema = known.catalog.isLike(target.catalog);
    new Restore(control, account, known, target).run();
    if (!sameSchema) {
      new CatalogReader(control, database)
          .definitions()
          .forEach(
              (key, read) -> {
                Definition meant = target.catalog.definitions().getOrDefault(key, read);
                if (!meant.equals(known.catalog.definitions().get(key)) && !meant.equals(read)) {
                  reprinted.put(read, meant);
                }
              });
    }
    known = target;
    trusted = true;
  }
}
