package dev.ensuite.helpers.postgres.internal.sql;

/** A stretch of SQL text. */
public record Token(Kind kind, String source, int start, int end) {
  /** A word is a keyword or a bare name, a name is in double quotes, and a text is a literal. */
  public enum Kind {
    WORD,
    NAME,
    TEXT,
    SYMBOL
  }

  /** Returns whether this is one of the keywords or symbols. */
  public boolean is(String... choices) {
    for (String choice : choices) {
      if (end - start == choice.length()
          && source.regionMatches(true, start, choice, 0, end - start)) {
        return true;
      }
    }
    return false;
  }

  /** Returns the name that this stands for. A role's may be given as a plain literal. */
  public String name() {
    String written = toString();
    char quote = written.charAt(0);
    if (quote == '"' || quote == '\'') {
      return written.substring(1, written.length() - 1).replace("" + quote + quote, "" + quote);
    }
    StringBuilder folded = new StringBuilder();
    written.chars().forEach(c -> folded.append((char) (c < 0x80 ? Character.toLowerCase(c) : c)));
    return folded.toString();
  }

  @Override
  public String toString() {
    return source.substring(start, end);
  }
}
