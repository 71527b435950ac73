package dev.ensuite.helpers.mariadb.internal.state;

import static java.util.Objects.requireNonNull;

import dev.ensuite.helpers.mariadb.internal.log.Touch;
import dev.ensuite.helpers.mariadb.internal.log.Writes;
import dev.ensuite.helpers.mariadb.internal.rows.Lookup;
import dev.ensuite.helpers.mariadb.internal.rows.Rows;
import dev.ensuite.helpers.mariadb.internal.schema.Cascade;
import dev.ensuite.helpers.mariadb.internal.schema.Column;
import dev.ensuite.helpers.mariadb.internal.schema.Name;
import dev.ensuite.helpers.mariadb.internal.schema.Table;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Adds the rows that foreign keys may have changed to those that the log has shown. */
final class Cascades {
  // Equal values of these have equal bytes.
  private static final Pattern EXACT = Pattern.compile(".*int|.*binary|uuid|date|decimal");

  private final State known;
  private final Writes writes;

  /** For each foreign key, how many of its parent's keys have been followed. */
  private final IdentityHashMap<Cascade, Integer> followed = new IdentityHashMap<>();

  Cascades(State known, Writes writes) {
    this.known = known;
    this.writes = writes;
  }

  void follow() {
    Deque<Name> parents = new ArrayDeque<>(writes.tables.keySet());
    while (!parents.isEmpty()) {
      Name parent = parents.remove();
      for (Cascade cascade : known.catalog.cascades().getOrDefault(parent, List.of())) {
        List<Object> before = extent(cascade.child());
        follow(table(parent), cascade);
        if (!before.equals(extent(cascade.child()))) {
          parents.add(cascade.child());
        }
      }
    }
  }

  private Table table(Name name) {
    return requireNonNull(known.catalog.tables().get(name));
  }

  private List<Object> extent(Name table) {
    Touch touch = writes.tables.get(table);
    return touch == null
        ? List.of()
        : List.of(
            touch.deleted, touch.updated, touch.rekeyed, touch.hasAnyRow(), touch.keys().size());
  }

  private void follow(Table parent, Cascade cascade) {
    Touch from = writes.of(parent.name());
    Table child = table(cascade.child());
    boolean moves =
        Cascade.acts(cascade.onUpdate())
            && (parent.key().containsAll(cascade.from()) ? from.rekeyed : from.updated);
    boolean drops = Cascade.acts(cascade.onDelete()) && from.deleted;
    if ((!moves && !drops)
        || (!writes.tables.containsKey(child.name()) && known.of(child.name()).rows().isEmpty())) {
      return;
    }
    Touch to = writes.of(child.name());
    boolean deletes = drops && cascade.onDelete().equals("CASCADE");
    boolean rekeys = moves && !Collections.disjoint(child.key(), cascade.to());

    to.deleted |= deletes;
    to.updated |= moves || !deletes;
    to.rekeyed |= rekeys;
    if (rekeys || from.hasAnyRow() || !findChildren(parent, from, cascade, to)) {
      to.addAnyRow();
    }
  }

  /**
   * Rows that came or moved meanwhile are in the log themselves. Returns false if it cannot tell.
   */
  private boolean findChildren(Table parent, Touch from, Cascade cascade, Touch to) {
    Table child = table(cascade.child());
    if (child.rowKey().isEmpty() || cascade.from().contains(-1) || cascade.to().contains(-1)) {
      return false;
    }
    List<Column> columns = cascade.to().stream().map(child.columns()::get).toList();
    if (!columns.stream().allMatch(each -> each.isText() || EXACT.matcher(each.type()).matches())) {
      return false;
    }
    boolean loose = columns.stream().anyMatch(Column::isText);
    Lookup referring = new Lookup(cascade.to(), loose);
    Lookup childKey = new Lookup(child.rowKey(), false);
    Rows children = known.of(child.name()).rows();
    Consumer<List<String>> addReferring =
        values -> children.find(referring, values).map(childKey::of).forEach(to::add);
    if (loose && !followed.containsKey(cascade)) {
      addReferring.accept(Lookup.FOREIGN);
    }
    List<List<String>> keys = from.keysInOrder();
    for (int at = followed.getOrDefault(cascade, 0); at < keys.size() && !to.hasAnyRow(); at++) {
      followed.put(cascade, at + 1);
      Optional<List<String>> referred =
          known
              .of(parent.name())
              .rows()
              .find(new Lookup(parent.rowKey(), false), keys.get(at))
              .map(new Lookup(cascade.from(), loose)::of)
              .findAny();
      if (referred.equals(Optional.of(Lookup.FOREIGN))) {
        return false;
      }
      referred.ifPresent(addReferring);
    }
    return true;
  }
}
