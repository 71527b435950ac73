package dev.ensuite.helpers.mariadb.internal.state;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ensuite.helpers.mariadb.internal.rows.Content;
import dev.ensuite.helpers.mariadb.internal.schema.Catalog;
import dev.ensuite.helpers.mariadb.internal.schema.Name;
import dev.ensuite.helpers.services.Snapshot;
import dev.ensuite.helpers.services.spi.Messages;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** All that a copy holds. States share the contents in which they agree. */
public final class State implements Snapshot {
  static final State EMPTY = new State(Catalog.EMPTY, Map.of(), Grants.NONE);

  // Making this many objects takes about as long as a server's start.
  private static final int FEW_OBJECTS = 60;

  final Catalog catalog;
  final Grants grants;
  private final Map<Name, Content> contents;

  State(Catalog catalog, Map<Name, Content> contents, Grants grants) {
    this.catalog = catalog;
    this.contents = contents;
    this.grants = grants;
  }

  Content of(Name table) {
    return contents.getOrDefault(table, Content.EMPTY);
  }

  /** Returns a state with these contents instead, which is this one if they are the same. */
  State with(Map<Name, Content> others) {
    Map<Name, Content> all = null;
    for (Map.Entry<Name, Content> other : others.entrySet()) {
      if (!other.getValue().isLike(of(other.getKey()))) {
        all = all == null ? new HashMap<>(contents) : all;
        all.put(other.getKey(), other.getValue());
      }
    }
    return all == null ? this : new State(catalog, all, grants);
  }

  /** Returns the text of each object, as bytes with one in each char. */
  public Stream<String> definitions() {
    return catalog.definitions().values().stream()
        .filter(each -> !each.kind().equals("TABLE"))
        .map(each -> new String(each.create().getBytes(UTF_8), ISO_8859_1));
  }

  /** Whether it is quicker to make again than to keep a server for. */
  public boolean isSmall() {
    return catalog.definitions().size() <= FEW_OBJECTS
        && contents.values().stream().allMatch(content -> content.rows().isSmall());
  }

  /** Names what differs from an earlier state. */
  public Optional<String> changesSince(State earlier) {
    if (!catalog.isLike(earlier.catalog)) {
      return Optional.of("the schema");
    } else if (!grants.isLike(earlier.grants)) {
      return Optional.of("the accounts");
    }
    List<String> names =
        this == earlier
            ? List.of()
            : catalog.tables().keySet().stream()
                .filter(name -> !of(name).isLike(earlier.of(name)))
                .map(Name::toString)
                .toList();
    return names.isEmpty() ? Optional.empty() : Optional.of(Messages.naming("table", names));
  }

  @Override
  public String toString() {
    return "a snapshot of a MariaDB database";
  }
}
