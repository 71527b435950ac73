package dev.ensuite.helpers.redis.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ensuite.helpers.services.spi.Messages;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;

/** Reads a server's keys, settings and functions, and writes them back. */
final class Contents {
  static final String MEMORY_LIMIT = "maxmemory";
  static final String NO_LIMIT = "0";

  private Contents() {}

  /** {@code databases} are the numbers of those that have keys. */
  static List<State.Entry> readKeys(Resp redis, List<String> databases) throws IOException {
    List<State.Entry> entries = new ArrayList<>();
    for (String database : databases) {
      List<?> keys =
          (List<?>)
              redis.pipeline(List.of(List.of("SELECT", database), List.of("KEYS", "*"))).get(1);
      // In one transaction, so that all the times to live count from the same moment.
      List<List<String>> commands = new ArrayList<>(List.of(List.of("MULTI"), List.of("TIME")));
      for (Object key : keys) {
        commands.add(List.of("PTTL", (String) key));
        commands.add(List.of("DUMP", (String) key));
      }
      commands.add(List.of("EXEC"));
      Iterator<?> replies =
          ((List<?>) redis.pipeline(commands).get(commands.size() - 1)).iterator();
      List<?> time = (List<?>) replies.next();
      long now =
          Long.parseLong((String) time.get(0)) * 1000 + Long.parseLong((String) time.get(1)) / 1000;
      for (Object key : keys) {
        long left = Long.parseLong((String) replies.next());
        String dump = (String) replies.next();
        if (!dump.isEmpty()) {
          entries.add(new State.Entry(database, (String) key, dump, left < 0 ? 0 : now + left));
        }
      }
    }
    return entries;
  }

  /**
   * Returns the counters of the same moment, so that they hide no later write. Writing needs spare
   * memory, so the caller lifts the limit, and this sets it again.
   */
  static Counters writeKeys(Resp redis, List<State.Entry> entries, String memoryLimit)
      throws IOException {
    List<List<String>> commands = new ArrayList<>(List.of(List.of("MULTI"), List.of("FLUSHALL")));
    String selected = "";
    for (State.Entry entry : entries) {
      if (!entry.database().equals(selected)) {
        selected = entry.database();
        commands.add(List.of("SELECT", selected));
      }
      commands.add(
          List.of(
              "RESTORE", entry.key(), Long.toString(entry.expiresAt()), entry.dump(), "ABSTTL"));
    }
    if (!memoryLimit.equals(NO_LIMIT)) {
      commands.add(List.of("CONFIG", "SET", MEMORY_LIMIT, memoryLimit));
    }
    commands.add(Counters.COMMAND);
    commands.add(List.of("EXEC"));
    List<?> replies = (List<?>) redis.pipeline(commands).get(commands.size() - 1);
    return Counters.parseBeforeExec((String) replies.get(replies.size() - 1));
  }

  /** Returns the start of a key's text, or else its type. */
  static String excerpt(Resp redis, State.Entry key) throws IOException {
    String type =
        (String)
            redis
                .pipeline(List.of(List.of("SELECT", key.database()), List.of("TYPE", key.key())))
                .get(1);
    if (!type.equals("string")) {
      return "a " + type;
    }
    String bytes = (String) redis.call("GETRANGE", key.key(), "0", "400");
    return Messages.quoted(new String(bytes.getBytes(ISO_8859_1), UTF_8));
  }

  static Map<String, String> readConfig(Resp redis) throws IOException {
    Map<String, String> config = new HashMap<>();
    List<?> words = (List<?>) redis.call("CONFIG", "GET", "*");
    for (int i = 0; i < words.size(); i += 2) {
      config.put((String) words.get(i), (String) words.get(i + 1));
    }
    return config;
  }

  /** Returns the entries of {@code wanted} that {@code base} does not have. */
  static Map<String, String> difference(Map<String, String> wanted, Map<String, String> base) {
    Map<String, String> changed = new HashMap<>(wanted);
    changed.entrySet().removeAll(base.entrySet());
    return changed;
  }

  static void writeConfig(Resp redis, Map<String, String> wanted) throws IOException {
    redis.pipeline(
        difference(wanted, readConfig(redis)).entrySet().stream()
            .map(setting -> List.of("CONFIG", "SET", setting.getKey(), setting.getValue()))
            .toList());
  }

  static String readFunctions(Resp redis) throws IOException {
    return ((List<?>) redis.call("FUNCTION", "LIST")).isEmpty()
        ? ""
        : (String) redis.call("FUNCTION", "DUMP");
  }

  static void writeFunctions(Resp redis, String payload) throws IOException {
    redis.pipeline(
        List.of(
            payload.isEmpty()
                ? List.of("FUNCTION", "FLUSH")
                : List.of("FUNCTION", "RESTORE", payload, "FLUSH")));
  }
}
