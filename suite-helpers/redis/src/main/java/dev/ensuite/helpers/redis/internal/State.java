package dev.ensuite.helpers.redis.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ensuite.helpers.services.Snapshot;
import dev.ensuite.helpers.services.spi.Messages;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * All that a server holds, but for cached scripts, which Redis does not give back.
 *
 * @param config the settings that differ from those at the start
 * @param functions the payload of FUNCTION DUMP, or empty for none
 */
public record State(List<Entry> keys, Map<String, String> config, String functions)
    implements Snapshot {
  public static final State EMPTY = new State(List.of(), Map.of(), "");

  /**
   * A key. Bytes are held one to a character.
   *
   * @param expiresAt in milliseconds since the epoch, or 0 for never
   */
  record Entry(String database, String key, String dump, long expiresAt) {
    private String name() {
      String text = new String(key.getBytes(ISO_8859_1), UTF_8);
      return "'" + text + (database.equals("0") ? "'" : "' of database " + database);
    }

    private boolean isLike(Entry other) {
      return dump.equals(other.dump)
          && Math.abs(expiresAt - other.expiresAt) <= Waits.READING.duration().toMillis();
    }
  }

  /** Names what differs. A key that has expired since is no change. */
  Optional<String> changesSince(State earlier) {
    Set<String> names = keysChangedSince(earlier).keySet();
    if (!names.isEmpty()) {
      return Optional.of(Messages.naming("Redis key", names));
    }
    return config.equals(earlier.config) && functions.equals(earlier.functions)
        ? Optional.empty()
        : Optional.of("the settings or functions of Redis");
  }

  /** What has happened to a key: + for new, ~ for changed and - for gone. */
  record Change(char sign, Entry entry) {}

  /** Returns them by name. */
  SortedMap<String, Change> keysChangedSince(State earlier) {
    Map<String, Entry> unmatched = new HashMap<>();
    earlier.keys.forEach(entry -> unmatched.put(entry.name(), entry));
    SortedMap<String, Change> changes = new TreeMap<>();
    for (Entry entry : keys) {
      Entry old = unmatched.remove(entry.name());
      if (old == null || !entry.isLike(old)) {
        changes.put(entry.name(), new Change(old == null ? '+' : '~', entry));
      }
    }
    long now = System.currentTimeMillis();
    unmatched
        .values()
        .removeIf(
            gone ->
                gone.expiresAt != 0 && gone.expiresAt <= now + Waits.READING.duration().toMillis());
    unmatched.forEach((name, gone) -> changes.put(name, new Change('-', gone)));
    return changes;
  }

  @Override
  public String toString() {
    return "a snapshot of a Redis server";
  }
}
