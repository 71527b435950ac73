package dev.ensuite.helpers.mariadb.internal.sql;

import java.util.Locale;

/** A stretch of SQL. */
record Token(Kind kind, int start, int end, String text) {
  /** A name is in backticks, a text in quotes, and a mark opens or closes a comment that runs. */
  enum Kind {
    WORD,
    NAME,
    TEXT,
    SYMBOL,
    MARK,
    DELIMITER
  }

  /** Returns whether this is a keyword or symbol that the pattern matches, in any letter case. */
  boolean is(String pattern) {
    return kind != Kind.TEXT && text.toUpperCase(Locale.ROOT).matches(pattern);
  }

  /** Returns the name or text without its quotes. */
  String bare() {
    String quote = text.substring(0, 1);
    return kind == Kind.NAME || kind == Kind.TEXT
        ? text.substring(1, text.length() - 1).replace(quote + quote, quote)
        : text;
  }
}
