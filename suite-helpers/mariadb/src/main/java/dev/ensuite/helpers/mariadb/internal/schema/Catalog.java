package dev.ensuite.helpers.mariadb.internal.schema;

import java.util.List;
import java.util.Map;

/**
 * The schema of a copy.
 *
 * @param definitions by key; a table's triggers are in the order in which they fire
 * @param cascades by parent
 */
public record Catalog(
    Map<String, Definition> definitions,
    Map<Name, Table> tables,
    Map<Name, List<Cascade>> cascades) {
  public static final Catalog EMPTY = new Catalog(Map.of(), Map.of(), Map.of());

  /** Maps would be equal whatever the order of triggers is. */
  public boolean hasDefinitions(Map<String, Definition> others) {
    return definitions.equals(others) && triggers(definitions).equals(triggers(others));
  }

  public static List<Definition> triggers(Map<String, Definition> definitions) {
    return definitions.values().stream().filter(each -> each.kind().equals("TRIGGER")).toList();
  }

  @SuppressWarnings("ReferenceEquality") // a shortcut
  public boolean isLike(Catalog other) {
    return this == other || hasDefinitions(other.definitions);
  }
}
