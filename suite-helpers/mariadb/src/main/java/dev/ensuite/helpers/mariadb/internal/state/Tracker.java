package dev.ensuite.helpers.mariadb.internal.state;

import static java.util.Objects.requireNonNull;

import dev.ensuite.helpers.mariadb.internal.log.ChangeLog;
import dev.ensuite.helpers.mariadb.internal.log.Touch;
import dev.ensuite.helpers.mariadb.internal.log.Writes;
import dev.ensuite.helpers.mariadb.internal.rows.Content;
import dev.ensuite.helpers.mariadb.internal.rows.RowReader;
import dev.ensuite.helpers.mariadb.internal.rows.Rows;
import dev.ensuite.helpers.mariadb.internal.schema.Catalog;
import dev.ensuite.helpers.mariadb.internal.schema.CatalogReader;
import dev.ensuite.helpers.mariadb.internal.schema.Definition;
import dev.ensuite.helpers.mariadb.internal.schema.Name;
import dev.ensuite.helpers.mariadb.internal.schema.Site;
import dev.ensuite.helpers.mariadb.internal.schema.Table;
import dev.ensuite.helpers.mariadb.internal.sql.Batch;
import dev.ensuite.helpers.mariadb.internal.sql.Sql;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BinaryOperator;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Knows the state of one copy, and reads only what may have changed. Not thread-safe. */
public final class Tracker {
  private final Site site;
  private final ChangeLog log;
  private final Supplier<Path> folder;

  // A server may print an object that it has made from its own text a little differently.
  private final Map<Definition, Definition> reprinted = new HashMap<>();

  private @Nullable Collection<Table> grantTables;
  private State known = State.EMPTY;

  /** False from the moment that the log has been taken until what it said has been dealt with. */
  private boolean trusted;

  /** {@code folder} takes the rows that are saved. */
  public Tracker(Site site, ChangeLog log, Supplier<Path> folder) {
    this.site = site;
    this.log = log;
    this.folder = folder;
  }

  /** Makes the next look read everything, as something may have gone past the log. */
  public void distrustLog() {
    trusted = false;
  }

  public State read(Batch control) throws SQLException {
    look(control, null);
    trusted = true;
    return known;
  }

  /**
   * Takes the copy to another state, and returns that.
   *
   * @param adjust takes the present state and the wanted one, and returns what to restore. Of the
   *     present rows, it may look only at those that give blocks of ids.
   */
  public State restore(Batch control, State wanted, BinaryOperator<State> adjust)
      throws SQLException {
    look(control, wanted);
    State target = adjust.apply(known, wanted);
    if (target != known) {
      new Restore(control, site, known, target).run();
      boolean sameSchema = known.catalog.isLike(target.catalog);
      // Dropping a routine takes the rights in it along.
      target.grants.write(control, sameSchema ? known.grants : readGrants(control));
      if (!sameSchema) {
        noteReprints(control.connection(), target.catalog);
      }
    }
    known = target;
    trusted = true;
    return target;
  }

  private void noteReprints(Connection control, Catalog target) throws SQLException {
    new CatalogReader(control, site)
        .definitions()
        .forEach(
            (key, read) -> {
              Definition meant = target.definitions().getOrDefault(key, read);
              if (!meant.equals(known.catalog.definitions().get(key)) && !meant.equals(read)) {
                reprinted.put(read, meant);
              }
            });
  }

  /** With a state that is {@code wanted} next, rows that are sure to be replaced are not read. */
  private void look(Batch control, @Nullable State wanted) throws SQLException {
    boolean mayUseLog = trusted;
    trusted = false;
    Writes writes = log.take(control.connection(), site, known.catalog);
    boolean all = !mayUseLog || writes.hasEverything();
    Catalog was = known.catalog;
    boolean schema =
        all || writes.hasStatements() || !was.tables().keySet().containsAll(writes.tables.keySet());
    Catalog catalog = schema ? readCatalog(control.connection()) : was;
    if (schema) {
      was.tables().keySet().stream()
          .filter(writes::mentions)
          .map(writes::of)
          .forEach(Tracker::suspect);
    }
    new Cascades(known, writes).follow();

    RowReader reader = new RowReader(control, folder);
    Map<Name, String> counters = all ? Map.of() : openCounters(control.connection());
    Map<Name, Content> contents = new HashMap<>();
    for (Table table : catalog.tables().values()) {
      Content before = known.of(table.name());
      boolean whole = all || (schema && !isUnchanged(table, was, catalog));
      Touch touch = writes.tables.get(table.name());
      Rows rows =
          whole
              ? reader.all(table, "")
              : touch == null ? before.rows() : read(reader, table, touch, wanted);
      // An insert that failed or was rolled back has taken a number, and is in no log.
      String counter =
          whole
              ? null
              : table.counts()
                  ? counters.get(table.name())
                  : touch == null ? before.counter() : null;
      if (counter == null || (touch == null && !counter.equals(before.counter()))) {
        counter = table.counter(control.connection());
      }
      if (schema || touch != null || !counter.equals(before.counter())) {
        boolean same = (!schema || isUnchanged(table, was, catalog)) && rows.isLike(before.rows());
        contents.put(table.name(), new Content(same ? before.rows() : rows, counter));
      }
    }
    Grants grants = schema ? readGrants(control) : known.grants;
    known =
        catalog.isLike(was) && grants.isLike(known.grants)
            ? known.with(contents)
            : new State(catalog, contents, grants);
  }

  private static void suspect(Touch touch) {
    touch.addAnyRow();
    touch.deleted = true;
    touch.updated = true;
    touch.rekeyed = true;
  }

  private static boolean isUnchanged(Table table, Catalog was, Catalog now) {
    String key = table.definitionKey();
    return Objects.equals(was.definitions().get(key), now.definitions().get(key));
  }

  private Rows read(RowReader reader, Table table, Touch touch, @Nullable State wanted)
      throws SQLException {
    Rows before = known.of(table.name()).rows();
    boolean replaced =
        wanted != null && touch.certain && !table.columns().isEmpty() && !IdBlocks.areIn(table);
    if (touch.hasAnyRow() || !before.takesLayer()) {
      return replaced && requireNonNull(wanted).of(table.name()).rows().isSmall()
          ? Rows.UNREAD
          : reader.all(table, "");
    } else if (touch.keys().isEmpty()) {
      return before;
    }
    return replaced
        ? reader.unread(table, before, touch.keys())
        : reader.some(table, before, touch.keys());
  }

  private Catalog readCatalog(Connection control) throws SQLException {
    CatalogReader reader = new CatalogReader(control, site);
    Map<String, Definition> definitions = reader.definitions();
    definitions.replaceAll((key, read) -> reprinted.getOrDefault(read, read));
    return known.catalog.hasDefinitions(definitions) ? known.catalog : reader.catalog(definitions);
  }

  private Grants readGrants(Batch control) throws SQLException {
    if (!site.wholeServer()) {
      return Grants.NONE;
    }
    grantTables = grantTables == null ? Grants.tables(control.connection(), site) : grantTables;
    return Grants.read(new RowReader(control, folder), grantTables);
  }

  /** Returns the counters of the tables that InnoDB has open, if their names are plain. */
  private Map<Name, String> openCounters(Connection control) throws SQLException {
    Map<Name, String> counters = new HashMap<>();
    for (List<String> row :
        Sql.rows(
            control,
            "SELECT name, autoinc FROM information_schema.innodb_"
                + (site.mariaDb() ? "sys_" : "")
                + "tablestats WHERE autoinc > 0 AND name LIKE '"
                + (site.wholeServer() ? "%" : site.home())
                + "/%'")) {
      String[] parts = row.get(0).split("/", 2);
      counters.put(site.name(parts[0], parts[1]), row.get(1));
    }
    return counters;
  }
}
