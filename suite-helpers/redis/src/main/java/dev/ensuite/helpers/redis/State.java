package dev.ensuite.helpers.redis;

import dev.ensuite.helpers.services.Snapshot;
import java.util.List;
import java.util.Map;

/**
 * All that a server holds, but for cached scripts, which Redis does not give back.
 *
 * @param config the settings that differ from those at the start
 * @param functions the payload of FUNCTION DUMP, or empty for none
 */
record State(List<Entry> keys, Map<String, String> config, String functions) implements Snapshot {
  static final State EMPTY = new State(List.of(), Map.of(), "");

  /**
   * A key. Bytes are held one to a character.
   *
   * @param expiresAt in milliseconds since the epoch, or 0 for never
   */
  record Entry(String database, String key, String dump, long expiresAt) {}

  @Override
  public String toString() {
    return "a snapshot of a Redis server";
  }
}
