package dev.ensuite.helpers.mariadb.internal.server;

import static java.util.Objects.requireNonNull;

import dev.ensuite.helpers.mariadb.internal.schema.Site;
import dev.ensuite.helpers.services.spi.Messages;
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
 * @param database the name of the database that connections start in, or empty if it has none yet
 */
public record Options(Map<String, String> settings, String locale, String database) {
  public static final Options DEFAULT = new Options(Map.of(), "", "");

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
    return new Options(more, locale, database);
  }

  public Options withLocale(String name) {
    if (!isCollation(requireNonNull(name, "locale")) && language(name).isEmpty()) {
      throw new IllegalArgumentException(
          "'"
              + name
              + "' is neither a language tag such as en-US nor a collation such as utf8mb4_bin.");
    }
    return new Options(settings, name, database);
  }

  /** It goes into URLs, which the two drivers decode differently. */
  public static boolean isPlainName(String name) {
    return name.matches("[\\p{L}\\w$.-]{1,64}")
        && !Site.SYSTEM.contains(name.toLowerCase(Locale.ROOT));
  }

  public Options withDatabase(String name) {
    if (!isPlainName(requireNonNull(name, "name"))) {
      throw new IllegalArgumentException(
          Messages.quoted(name)
              + " cannot be the database's name. It takes up to 64 letters, digits and signs of"
              + " _$.-, and none of the server's own names.");
    }
    return new Options(settings, locale, name);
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
        "utf8mb4_0900_ai_ci",
        "utf8mb4_unicode_520_ci");
  }
}
