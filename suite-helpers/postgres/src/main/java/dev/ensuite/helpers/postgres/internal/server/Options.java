package dev.ensuite.helpers.postgres.internal.server;

import static java.util.Objects.requireNonNull;

import java.util.IllformedLocaleException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What a helper asks of its server and database.
 *
 * @param locale null for the server's default order
 */
public record Options(Map<String, String> settings, @Nullable Locale locale) {
  public static final Options DEFAULT = new Options(Map.of(), null);

  // These keep the server private and in its folder, and let us see that it has started.
  private static final Set<String> OURS =
      Set.of(
          "port",
          "listen_addresses",
          "unix_socket_directories",
          "ssl",
          "data_directory",
          "config_file",
          "hba_file",
          "ident_file",
          "external_pid_file",
          "include",
          "include_dir",
          "include_if_exists",
          "logging_collector",
          "log_destination");

  public Options withSetting(String name, String value) {
    String key = requireNonNull(name, "name").toLowerCase(Locale.ROOT);
    if (!key.matches("[a-z_]\\w*(\\.[a-z_]\\w*)*")) {
      throw new IllegalArgumentException(
          "'" + name + "' is not the name of a PostgreSQL setting, as wal_level is.");
    }
    if (OURS.contains(key)) {
      throw new IllegalArgumentException(
          "Ensuite sets " + key + " itself, to keep the server private and to follow its start.");
    }
    if (requireNonNull(value, "value").indexOf('\0') >= 0) {
      throw new IllegalArgumentException("The value of " + key + " has a NUL character.");
    }
    Map<String, String> more = new TreeMap<>(settings);
    more.put(key, value);
    return new Options(more, locale);
  }

  /** Takes a language tag, or the form of libc: en_US.UTF-8. */
  public Options withLocale(String name) {
    String tag =
        requireNonNull(name, "locale").replaceFirst("(?i)\\.utf-?8$", "").replace('_', '-');
    Locale parsed;
    try {
      parsed = new Locale.Builder().setLanguageTag(tag).build();
    } catch (IllformedLocaleException e) {
      parsed = Locale.ROOT;
    }
    String language = parsed.getLanguage();
    // ICU takes any name, and sorts by its root locale if it does not know it.
    if (!tag.startsWith("und")
        && language.length() != 3
        && !List.of(Locale.getISOLanguages()).contains(language)) {
      throw new IllegalArgumentException(
          "'"
              + name
              + "' is not a language tag such as en-US. Without a locale, text sorts by code"
              + " point, as in C.");
    }
    return new Options(settings, parsed);
  }
}
