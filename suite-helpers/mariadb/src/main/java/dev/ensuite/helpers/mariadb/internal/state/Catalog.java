package dev.ensuite.helpers.mariadb.internal.state;

import java.util.List;
import java.util.Map;

/**
 * A database's schema.
 *
 * @param definitions by key; a table's triggers are in the order in which they fire
 */
record Catalog(Map<String, Definition> definitions, Map<String, Table> tables) {
  static final Catalog EMPTY = new Catalog(Map.of(), Map.of());

  /** Maps would be equal whatever the order of triggers is. */
  boolean hasDefinitions(Map<String, Definition> others) {
    return definitions.equals(others) && triggers(definitions).equals(triggers(others));
  }

  static List<Definition> triggers(Map<String, Definition> definitions) {
    return definitions.values().stream().filter(each -> each.kind().equals("TRIGGER")).toList();
  }

  @SuppressWarnings("ReferenceEquality") // a shortcut
  boolean isLike(Catalog other) {
    return this == other || hasDefinitions(other.definitions);
  }
}
