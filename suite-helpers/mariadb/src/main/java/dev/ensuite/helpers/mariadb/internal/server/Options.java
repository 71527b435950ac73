package dev.ensuite.helpers.mariadb.internal.server;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What a helper asks of its server and database.
 *
 * @param locale a language tag, a collation, or empty for the server's default
 */
public record Options(Map<String, String> settings, String locale) {
  // These keep the server private and in its folder, and let us see what has changed.
  private static final Pattern OURS =
      Pattern.compile(
          "(loose_|skip_|disable_|enable_)?(port|extra_port|socket|bind_address|networking|grant_tables|datadir|basedir|tmpdir|user|init_file|pid_file|log_error"
              + "|defaults_\\w+|log_bin|binlog_format|binlog_(do|ignore)_db|innodb_sys_tablestats|innodb_(data|log_group)_home_dir)");

  public Options withSetting(String name, String value) {
    String key = requireNonNull(name, "name").toLowerCase(Locale.ROOT).replace('-', '_');
    if (!key.matches("[a-z]\\w*")) {
      throw new IllegalArgumentException(
          "'" + name + "' is not the name of a MariaDB setting, as sql_mode is.");
    }
    if (OURS.matcher(key).matches()) {
      throw new IllegalArgumentException(
          "Ensuite sets "
              + key
              + " itself, to keep the server private and to see what tests change.");
    }
    Map<String, String> more = new TreeMap<>(settings);
    more.put(key, requireNonNull(value, "value"));
    return new Options(more, locale);
  }

  public Options withLocale(String name) {
    if (!isCollation(requireNonNull(name, "locale")) && language(name).isEmpty()) {
      throw new IllegalArgumentException(
          "'"
              + name
              + "' is neither a language tag such as en-US nor a collation such as utf8mb4_bin.");
    }
    return new Options(settings, name);
  }

  private static boolean isCollation(String name) {
    return name.matches("\\w+_(ci|cs|bin)");
  }

  /** Collations have the language's English name. */
  private static Optional<String> language(String tag) {
    return Stream.of(Locale.getISOLanguages())
        .filter(code -> tag.matches("(?i)" + code + "([-_][\\w.-]+)?"))
        .map(
            code ->
                Locale.forLanguageTag(code)
                    .getDisplayLanguage(Locale.ENGLISH)
                    .toLowerCase(Locale.ROOT)
                    .replaceFirst("norwegian.*", "danish"))
        .findAny();
  }

  /** Returns the collations that would do, the best first. */
  List<String> collations() {
    if (isCollation(locale)) {
      return List.of(locale);
    }
    String language = language(locale).orElseThrow().replaceAll("\\W", "");
    return List.of(
        "utf8mb4_uca1400_" + language + "_ai_ci",
        "utf8mb4_" + language + "_ci",
        "utf8mb4_uca1400_ai_ci",
        "utf8mb4_unicode_520_ci");
  }
}
