package dev.ensuite.helpers.services.internal.migration;

import dev.ensuite.helpers.services.spi.SqlScript;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds what may be Flyway's placeholders. */
final class Placeholders {
  /**
   * One use.
   *
   * @param certain false inside a longer text, where it may be a template of the application's
   */
  record Use(String place, String written, String name, boolean certain) {}

  private Placeholders() {}

  /** Leaves out those in comments. */
  static List<Use> in(Entry script, String prefix, String suffix) {
    SqlScript file = new SqlScript(script.shown, script.roughText());
    Matcher found =
        Pattern.compile(Pattern.quote(prefix) + "([\\w:.-]+?)" + Pattern.quote(suffix))
            .matcher(file.text());
    List<Use> uses = new ArrayList<>();
    String text = file.text();
    String outline = text.contains(prefix) ? outline(script, file) : "";
    while (found.find()) {
      char kind = outline.charAt(found.start());
      if (kind != ' ') {
        int quote = found.start() - 1;
        boolean wholeText =
            text.startsWith("'" + found.group() + "'", quote)
                && !outline.startsWith("'", quote - 1)
                && !outline.startsWith("'", found.end() + 1);
        uses.add(
            new Use(
                file.place(found.start()),
                found.group(),
                found.group(1),
                kind != '\'' || wholeText));
      }
    }
    return uses;
  }

  /** In a file that cannot be read as SQL, nothing is certain. */
  private static String outline(Entry script, SqlScript file) {
    try {
      return script.dialect.outline(file);
    } catch (IllegalArgumentException e) {
      return "'".repeat(file.text().length());
    }
  }
}
