package dev.ensuite.helpers.mariadb.internal.state;

import dev.ensuite.helpers.services.Snapshot;
import dev.ensuite.helpers.services.spi.Messages;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** All that a database holds. States share the contents in which they agree. */
public final class State implements Snapshot {
  static final State EMPTY = new State(Catalog.EMPTY, Map.of());

  final Catalog catalog;
  private final Map<String, Content> contents;

  State(Catalog catalog, Map<String, Content> contents) {
    this.catalog = catalog;
    this.contents = contents;
  }

  Content of(String table) {
    return contents.getOrDefault(table, Content.EMPTY);
  }

  /** Returns a state with these contents instead, which is this one if they are the same. */
  State with(Map<String, Content> others) {
    Map<String, Content> all = null;
    for (Map.Entry<String, Content> other : others.entrySet()) {
      if (!other.getValue().equals(of(other.getKey()))) {
        all = all == null ? new HashMap<>(contents) : all;
        all.put(other.getKey(), other.getValue());
      }
    }
    return all == null ? this : new State(catalog, all);
  }

  /** Names what differs from an earlier state. */
  public Optional<String> changesSince(State earlier) {
    if (!catalog.isLike(earlier.catalog)) {
      return Optional.of("the schema");
    }
    List<String> names =
        this == earlier
            ? List.of()
            : catalog.tables().keySet().stream()
                .filter(name -> !of(name).equals(earlier.of(name)))
                .toList();
    return names.isEmpty() ? Optional.empty() : Optional.of(Messages.naming("table", names));
  }

  @Override
  public String toString() {
    return "a snapshot of a MariaDB database";
  }
}
