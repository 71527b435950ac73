package dev.ensuite.helpers.postgres;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Splits a file into statements where psql would. */
final class SqlSplitter {
  /**
   * One statement.
   *
   * @param words its keywords and names in upper case, without comments and quoted text
   * @param copyData the lines that follow a COPY FROM STDIN
   */
  record Piece(int offset, String sql, String words, @Nullable String copyData) {}

  private static final Pattern DOLLAR_TAG =
      Pattern.compile("\\$(?:[A-Za-z_\\x{80}-\\x{10FFFF}][\\w\\x{80}-\\x{10FFFF}]*)?\\$");
  private static final Pattern ROUTINE =
      Pattern.compile("CREATE (OR REPLACE )?(FUNCTION|PROCEDURE) ");
  private static final int MAX_WORDS_LENGTH = 64 * 1024;

  private final SqlFile file;
  private final String text;
  private final List<Piece> pieces = new ArrayList<>();
  private final StringBuilder words = new StringBuilder();
  private int at;
  private int start = -1;
  private int parentheses;
  private int blocks;

  private SqlSplitter(SqlFile file) {
    this.file = file;
    this.text = file.text();
  }

  static List<Piece> split(SqlFile file) {
    SqlSplitter splitter = new SqlSplitter(file);
    while (splitter.at < splitter.text.length()) {
      splitter.step();
    }
    splitter.endStatement();
    return splitter.pieces;
  }

  private void step() {
    char c = text.charAt(at);
    if (Character.isWhitespace(c) || (c == '\uFEFF' && start < 0)) {
      at++;
    } else if (text.startsWith("--", at)) {
      at = lineEnd(at);
    } else if (text.startsWith("/*", at)) {
      skipComment();
    } else if (c == ';' && parentheses == 0 && blocks == 0) {
      endStatement();
    } else if (c == '\\') {
      skipPsqlCommand();
    } else {
      start = start < 0 ? at : start;
      token(c);
    }
  }

  private void token(char c) {
    Matcher tag = c == '$' ? DOLLAR_TAG.matcher(text).region(at, text.length()) : null;
    if (c == '\'' || c == '"') {
      skipQuoted(false);
    } else if (tag != null && tag.lookingAt()) {
      int end = text.indexOf(tag.group(), tag.end());
      if (end < 0) {
        throw unclosed("dollar quote " + tag.group(), at);
      }
      at = end + tag.group().length();
    } else if (isWordPart(c) && c != '$') {
      word();
    } else {
      parentheses = Math.max(0, parentheses + (c == '(' ? 1 : 0) - (c == ')' ? 1 : 0));
      at++;
    }
  }

  private static boolean isWordPart(char c) {
    return c >= 0x80 || c == '_' || c == '$' || Character.isLetterOrDigit(c);
  }

  private void word() {
    int from = at;
    while (at < text.length() && isWordPart(text.charAt(at))) {
      at++;
    }
    String word = text.substring(from, at).toUpperCase(Locale.ROOT);
    if (word.equals("E") && text.startsWith("'", at)) {
      skipQuoted(true);
      return;
    }
    // The body of a BEGIN ATOMIC routine has semicolons, and CASE ends with END too.
    if (blocks > 0 && parentheses == 0) {
      blocks += (word.equals("CASE") ? 1 : 0) - (word.equals("END") ? 1 : 0);
    } else if (word.equals("ATOMIC")
        && words.toString().endsWith(" BEGIN ")
        && ROUTINE.matcher(words).lookingAt()) {
      blocks = 1;
    }
    if (words.length() < MAX_WORDS_LENGTH) {
      words.append(word).append(' ');
    }
  }

  private void skipQuoted(boolean backslashEscapes) {
    int from = at;
    char quote = text.charAt(at++);
    while (at < text.length()) {
      char c = text.charAt(at++);
      if ((c == '\\' && backslashEscapes)
          || (c == quote && at < text.length() && text.charAt(at) == quote)) {
        at++;
      } else if (c == quote) {
        return;
      }
    }
    throw unclosed("quote " + quote, from);
  }

  private void skipComment() {
    int from = at;
    int depth = 0;
    do {
      if (at >= text.length()) {
        throw unclosed("comment", from);
      }
      int change = (text.startsWith("/*", at) ? 1 : 0) - (text.startsWith("*/", at) ? 1 : 0);
      depth += change;
      at += change == 0 ? 1 : 2;
    } while (depth > 0);
  }

  /** pg_dump brackets its output in two commands that only concern psql. */
  private void skipPsqlCommand() {
    String line = text.substring(at, lineEnd(at));
    if (start >= 0 || !line.matches("\\\\(un)?restrict .*")) {
      throw new IllegalArgumentException(
          file.place(at)
              + ": '"
              + line.replaceFirst("\\s.*", "")
              + "' is a command of psql, not SQL. Remove it.");
    }
    at = lineEnd(at);
  }

  private void endStatement() {
    int end = Math.min(at++, text.length());
    if (start >= 0) {
      String keywords = words.toString();
      boolean hasData = keywords.startsWith("COPY ") && keywords.contains(" FROM STDIN ");
      pieces.add(
          new Piece(start, text.substring(start, end), keywords, hasData ? copyData() : null));
    }
    start = -1;
    words.setLength(0);
  }

  private String copyData() {
    int from = lineEnd(at);
    for (int line = from; line < text.length(); line = lineEnd(line + 1)) {
      if (text.startsWith("\n\\.", line) && lineEnd(line + 1) == line + 3) {
        at = line + 3;
        return text.substring(from + 1, line + 1);
      }
    }
    throw unclosed("COPY data, which ends with the line \\.", start);
  }

  private int lineEnd(int from) {
    int end = text.indexOf('\n', from);
    return end < 0 ? text.length() : end;
  }

  private IllegalArgumentException unclosed(String what, int from) {
    return new IllegalArgumentException(
        file.place(from) + ": the file ends inside this " + what + ".");
  }
}
