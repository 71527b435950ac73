package dev.ensuite.helpers.postgres.internal.migration;

import dev.ensuite.helpers.postgres.internal.sql.Lexer;
import dev.ensuite.helpers.postgres.internal.sql.SqlFile;
import dev.ensuite.helpers.postgres.internal.sql.Token;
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
    SqlFile file = new SqlFile(script.shown, script.roughText());
    Matcher found =
        Pattern.compile(Pattern.quote(prefix) + "([\\w:.-]+?)" + Pattern.quote(suffix))
            .matcher(file.text());
    List<Use> uses = new ArrayList<>();
    List<Token> tokens = file.text().contains(prefix) ? tokens(file.text()) : List.of();
    int next = 0;
    while (found.find()) {
      while (next < tokens.size() && tokens.get(next).end() <= found.start()) {
        next++;
      }
      Token around = next < tokens.size() ? tokens.get(next) : null;
      if (tokens.isEmpty() || (around != null && around.start() <= found.start())) {
        boolean certain =
            around != null
                && (around.kind() != Token.Kind.TEXT
                    || around.toString().equals("'" + found.group() + "'"));
        uses.add(new Use(file.place(found.start()), found.group(), found.group(1), certain));
      }
    }
    return uses;
  }

  /** The data of a COPY is not SQL, and may leave a quote open. */
  private static List<Token> tokens(String text) {
    try {
      return Lexer.tokens(text);
    } catch (IllegalArgumentException e) {
      return List.of();
    }
  }
}
