package dev.ensuite.helpers.mariadb.internal.session;

import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;

/**
 * The names of what sessions may keep, which only statements give away. All copies of one migrated
 * database share it. Texts are bytes, one in each char. Safe on any thread.
 */
public final class Vocabulary {
  private static final int MOST_NAMES = 200;
  private static final String NAME = "(?:`[^`]+`|[\\w$]+)";
  private static final Pattern VARIABLE =
      Pattern.compile("(?<![\\w'\"`@])@(?!ensuite_)(`[^`]+`|[\\w$.]+)");
  private static final Pattern TEMPORARY =
      Pattern.compile(
          "(?i)temporary\\s+table\\s+(?:if\\s+not\\s+exists\\s+)?(?!if\\s)("
              + NAME
              + "(?:\\."
              + NAME
              + ")?)");
  private static final Pattern LOCK =
      Pattern.compile("(?i)get_lock\\s*\\(\\s*('[^'\\\\]*'(?=\\s*,))?");

  // What JDBC sets is left out: the driver remembers it, and a pool puts it back.
  private static final Pattern COMMAND =
      Pattern.compile(
          "(?is)(^|;)(\\s|/\\*M?!\\d*|/\\*.*?\\*/|(--|#)[^\\n"
              + "]*)*+(call|execute|use|lock|unlock|flush"
              + "|set(?!\\s+(autocommit\\s*=\\s*\\w+\\s*$|(session\\s+)?transaction\\s|statement\\s|sql_select_limit|net_write_timeout)))\\b");
  private static final Pattern ASSIGNS =
      Pattern.compile("(?i)(set|,)\\s*@[\\w$.`]+\\s*=|into\\s+@");
  private static final Pattern RUNS_UNASKED =
      Pattern.compile("(?is)\\bcreate\\b.{0,200}?\\b(trigger|function|view)\\b");

  final Set<String> variables = ConcurrentHashMap.newKeySet();
  final Set<String> temporaryTables = ConcurrentHashMap.newKeySet();
  final Set<String> locks = ConcurrentHashMap.newKeySet();

  /** The statements by which pools and drivers have been seen to prepare a connection. */
  final Set<String> setUp = ConcurrentHashMap.newKeySet();

  /** Whether a trigger or function may leave something, so that any statement may. */
  volatile boolean indirect;

  /** Takes note of a statement or a definition. Returns whether it may leave something behind. */
  public boolean hear(String sql) {
    String lower = sql.toLowerCase(Locale.ROOT);
    boolean hasVariable = sql.indexOf('@') >= 0;
    boolean inside =
        lower.contains("temporary")
            || lower.contains("_lock")
            || (hasVariable && (sql.contains(":=") || ASSIGNS.matcher(sql).find()));
    if (!inside && !COMMAND.matcher(sql).find()) {
      return false;
    }
    learn(VARIABLE, sql, variables);
    learn(TEMPORARY, sql, temporaryTables);
    learn(LOCK, sql, locks);
    indirect = indirect || (inside && RUNS_UNASKED.matcher(sql).find());
    return true;
  }

  static boolean takesUnnamedLock(String sql) {
    return LOCK.matcher(sql).results().anyMatch(lock -> lock.group(1) == null);
  }

  private static void learn(Pattern form, String sql, Set<String> names) {
    form.matcher(sql)
        .results()
        .map(name -> name.group(1))
        .filter(Objects::nonNull)
        .forEach(name -> add(names, name));
  }

  /** An old name makes room, as names that are made up for each use would crowd out the rest. */
  static void add(Set<String> names, String name) {
    if (names.size() >= MOST_NAMES && !names.contains(name)) {
      names.stream().findAny().ifPresent(names::remove);
    }
    names.add(name);
  }
}
