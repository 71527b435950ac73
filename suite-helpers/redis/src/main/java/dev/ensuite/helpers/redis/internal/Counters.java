package dev.ensuite.helpers.redis.internal;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * The parts of INFO that move when something changes.
 *
 * @param writes moves with every write and eviction, but not when a key expires
 * @param settings moves with every call of CONFIG, which may also have set the other counts back
 * @param databases the numbers of those that have keys
 */
record Counters(String writes, String settings, String scripts, List<String> databases) {
  static final List<String> COMMAND = List.of("INFO", "all");
  private static final Pattern CHANGES = Pattern.compile("(?<=rdb_changes_since_last_save:)\\d+");

  static Counters read(Resp redis) throws IOException {
    return parse((String) redis.pipeline(List.of(COMMAND)).get(0));
  }

  /** Reads the answer of the last command in a transaction that wrote, as it will be after it. */
  static Counters parseBeforeExec(String info) {
    boolean execIsAWrite = info.contains("\nredis_version:6.");
    return parse(
        execIsAWrite
            ? CHANGES
                .matcher(info)
                .replaceFirst(count -> String.valueOf(Long.parseLong(count.group()) + 1))
            : info);
  }

  private static Counters parse(String info) {
    StringBuilder writes = new StringBuilder();
    StringBuilder settings = new StringBuilder();
    String scripts = "";
    List<String> databases = new ArrayList<>();
    for (String line : info.lines().toList()) {
      // A save sets the count of changes back to 0, and DEBUG and eviction go round it.
      if (line.startsWith("rdb_changes_since_last_save:")
          || line.startsWith("evicted_keys:")
          || line.startsWith("cmdstat_save:")
          || line.startsWith("cmdstat_bgsave:")
          || line.startsWith("rdb_last_save_time:")
          || line.startsWith("cmdstat_debug")
          || line.startsWith("cmdstat_flush")) {
        writes.append(line);
      } else if (line.startsWith("cmdstat_config")) {
        settings.append(line);
      } else if (line.startsWith("number_of_cached_scripts:")) {
        scripts = line.substring(line.indexOf(':') + 1);
      } else if (line.startsWith("db") && line.contains(":keys=")) {
        databases.add(line.substring(2, line.indexOf(':')));
      }
    }
    return new Counters(writes.toString(), settings.toString(), scripts, databases);
  }
}
