package dev.ensuite.helpers.mariadb.internal.log;

import dev.ensuite.helpers.mariadb.internal.schema.Name;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What may have changed in one copy. */
public final class Writes {
  private static final Pattern TRUNCATE =
      Pattern.compile("(?i)truncate\\s+(?:table\\s+)?`?(\\w+)`?\\s*");

  // Counters are read in any case.
  private static final Pattern HARMLESS =
      Pattern.compile(
          "(BEGIN|COMMIT|ROLLBACK|SAVEPOINT|XA (START|END))\\b|ALTER TABLE `\\w+` AUTO_INCREMENT ="
              + " \\d+$");

  // With a log of rows, these change no rows but those of the tables that they name.
  private static final Pattern DEFINES =
      Pattern.compile(
          "(?is)(\\s|/\\*M?!\\d*|/\\*.*?\\*/|(--|#)[^\\n"
              + "]*)*+(CREATE|ALTER|DROP|RENAME|TRUNCATE|GRANT|REVOKE|FLUSH|ANALYZE|OPTIMIZE|REPAIR|SET"
              + " (PASSWORD|DEFAULT))\\b");
  private static final Pattern WORD = Pattern.compile("\\w+");

  public final Map<Name, Touch> tables = new HashMap<>();
  private final Set<String> words = new HashSet<>();
  private boolean everything;

  public static Writes any() {
    Writes writes = new Writes();
    writes.everything = true;
    return writes;
  }

  public Touch of(Name table) {
    return tables.computeIfAbsent(table, any -> new Touch());
  }

  void addEverything() {
    everything = true;
  }

  /**
   * Takes a statement that the log has as text. {@code truncated} names a table of its database.
   */
  void addStatement(String sql, Function<String, Name> truncated) {
    Matcher truncate = TRUNCATE.matcher(sql);
    if (truncate.matches()) {
      of(truncated.apply(truncate.group(1))).addAnyRow();
    } else if (HARMLESS.matcher(sql).lookingAt()) {
      return;
    } else if (DEFINES.matcher(sql).lookingAt()) {
      wordsOf(sql).forEach(words::add);
    } else {
      everything = true; // such as XA COMMIT, whose rows were logged when it was prepared
    }
  }

  private static Stream<String> wordsOf(String text) {
    return WORD.matcher(text).results().map(word -> word.group().toLowerCase(Locale.ROOT));
  }

  public boolean hasEverything() {
    return everything;
  }

  public boolean hasStatements() {
    return !words.isEmpty();
  }

  /** Whether a statement may have named the table. */
  public boolean mentions(Name table) {
    return hasStatements() && wordsOf(table.name()).allMatch(words::contains);
  }
}
