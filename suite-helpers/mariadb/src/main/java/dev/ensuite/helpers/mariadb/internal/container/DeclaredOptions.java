package dev.ensuite.helpers.mariadb.internal.container;

import dev.ensuite.helpers.mariadb.internal.server.EmbeddedServer;
import dev.ensuite.helpers.mariadb.internal.server.Options;
import dev.ensuite.helpers.services.spi.Messages;
import dev.ensuite.helpers.services.spi.ServedContainer;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** The server options in a container's option files and command. */
final class DeclaredOptions {
  /** These place the server inside a container, or ask for what ours does anyway. */
  private static final Pattern MET =
      Pattern.compile(
          "port=3306|(user|datadir|socket|pid_file|bind_address|host_cache_size|log_bin)=.*|skip_(host_cache|ssl)=.*"
              + "|(default_authentication_plugin|authentication_policy)=mysql_native_password.*|mysql_native_password=.*|(?i:binlog_format=row)");

  private final ServedContainer container;
  private Options options = Options.DEFAULT;

  DeclaredOptions(ServedContainer container) {
    this.container = container;
  }

  Map<String, String> read() throws IOException {
    set("default-time-zone=" + container.takeVariable("TZ").orElse("+00:00"));
    for (String path :
        List.of(
            "/etc/my.cnf", "/etc/mysql/my.cnf", "/etc/mysql/conf.d", "/etc/mysql/mariadb.conf.d")) {
      for (Map.Entry<String, byte[]> file : container.takeFiles(path).entrySet()) {
        if (file.getKey().endsWith(".cnf") && !isTestcontainersOwn(file.getValue())) {
          readFile(file.getKey(), container.text(file.getKey(), file.getValue()));
        }
      }
    }
    Deque<String> words = new ArrayDeque<>(container.takeCommand());
    if (String.valueOf(words.peek()).matches("mysqld|mariadbd")) {
      words.remove();
    }
    while (!words.isEmpty()) {
      String word = words.remove();
      if (!word.startsWith("--")) {
        throw container.refusal("the word " + Messages.quoted(word) + " in its command");
      }
      boolean valueFollows =
          !word.contains("=") && !words.isEmpty() && !words.element().startsWith("-");
      set(word.substring(2) + (valueFollows ? "=" + words.remove() : ""));
    }
    return options.settings();
  }

  /** Testcontainers gives a container this file unasked, to make its server small. */
  private static boolean isTestcontainersOwn(byte[] file) throws IOException {
    for (String name : List.of("/mysql-default-conf/my.cnf", "/mariadb-default-conf/my.cnf")) {
      try (InputStream own = DeclaredOptions.class.getResourceAsStream(name)) {
        if (own != null && Arrays.equals(own.readAllBytes(), file)) {
          return true;
        }
      }
    }
    return false;
  }

  private void readFile(String path, String text) {
    boolean inGroup = false;
    boolean forServer = false;
    for (String line : text.lines().map(String::strip).toList()) {
      if (line.startsWith("[")) {
        inGroup = true;
        forServer = line.matches("(?i)\\[\\s*(mysqld|mariadbd?|server)\\s*].*");
      } else if (line.startsWith("!")
          && !line.matches("!includedir\\s+/etc/mysql/(mariadb\\.)?conf\\.d/?")) {
        throw container.refusal("the line " + Messages.quoted(line) + " of " + path);
      } else if (!inGroup && !line.matches("([#;!].*)?")) {
        throw container.refusal(
            "the line " + Messages.quoted(line) + " of " + path + ", which is in no group");
      } else if (forServer && !line.matches("([#;!].*)?")) {
        set(
            line.replaceFirst(
                "^([^=#]*=\\s*)(?:(['\"])(.*?)\\2)\\s*(#.*)?$|^([^#]*)#.*", "$1$3$5"));
      }
    }
  }

  private void set(String option) {
    String[] parts = option.split("=", 2);
    String name = parts[0].strip().replace('-', '_').toLowerCase(Locale.ROOT);
    String value = parts.length == 2 ? parts[1].strip() : EmbeddedServer.NO_VALUE;
    try {
      options =
          MET.matcher(name + "=" + value).matches() ? options : options.withSetting(name, value);
    } catch (IllegalArgumentException e) {
      throw container.refusal(
          "the option "
              + parts[0].strip()
              + ": "
              + String.valueOf(e.getMessage()).replaceFirst("\\.$", ""));
    }
  }
}
