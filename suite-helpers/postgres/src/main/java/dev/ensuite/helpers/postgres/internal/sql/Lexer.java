package dev.ensuite.helpers.postgres.internal.sql;

import dev.ensuite.helpers.services.spi.SqlScript;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Cuts SQL into tokens by PostgreSQL's rules, and passes over comments. */
public final class Lexer {
  private static final Pattern DOLLAR_TAG =
      Pattern.compile("\\$(?:[A-Za-z_\\x{80}-\\x{10FFFF}][\\w\\x{80}-\\x{10FFFF}]*)?\\$");

  private final SqlScript file;
  private final String text;
  private int at;
  private boolean standardStrings = true;

  Lexer(SqlScript file) {
    this.file = file;
    this.text = file.text();
  }

  public static List<Token> tokens(String sql) {
    Lexer lexer = new Lexer(new SqlScript("The statement", sql));
    List<Token> tokens = new ArrayList<>();
    for (Token token = lexer.next(); token != null; token = lexer.next()) {
      tokens.add(token);
    }
    return tokens;
  }

  void moveTo(int offset) {
    at = offset;
  }

  /** Without standard strings, a backslash escapes in every literal. */
  void setStandardStrings(boolean on) {
    standardStrings = on;
  }

  /** Returns null at the end. */
  @Nullable Token next() {
    skipBlanks();
    if (at >= text.length()) {
      return null;
    }
    int start = at;
    return new Token(read(text.charAt(at)), text, start, at);
  }

  private void skipBlanks() {
    while (at < text.length()) {
      char c = text.charAt(at);
      // Files that were joined have a byte order mark at the start of a line.
      if (c == ' '
          || (c >= '\t' && c <= '\r')
          || (c == '\uFEFF'
              && (at == 0 || text.charAt(at - 1) <= ' ' || text.charAt(at - 1) == ';'))) {
        at++;
      } else if (text.startsWith("--", at)) {
        while (at < text.length() && text.charAt(at) != '\n' && text.charAt(at) != '\r') {
          at++;
        }
      } else if (text.startsWith("/*", at)) {
        skipComment();
      } else {
        return;
      }
    }
  }

  private Token.Kind read(char c) {
    Matcher tag = c == '$' ? DOLLAR_TAG.matcher(text).region(at, text.length()) : null;
    if (c == '"') {
      skipQuoted(false);
      return Token.Kind.NAME;
    } else if (c == '\'') {
      skipQuoted(!standardStrings);
      return Token.Kind.TEXT;
    } else if ((c == 'E' || c == 'e') && text.startsWith("'", at + 1)) {
      at++;
      skipQuoted(true);
      return Token.Kind.TEXT;
    } else if (tag != null && tag.lookingAt()) {
      int end = text.indexOf(tag.group(), tag.end());
      if (end < 0) {
        throw unclosed("dollar quote " + tag.group(), at);
      }
      at = end + tag.group().length();
      return Token.Kind.TEXT;
    } else if (isWordPart(c)) {
      boolean number = c >= '0' && c <= '9';
      while (at < text.length()
          && (isWordPart(text.charAt(at)) || (!number && text.charAt(at) == '$'))) {
        at++;
      }
      return Token.Kind.WORD;
    }
    at++;
    return Token.Kind.SYMBOL;
  }

  private static boolean isWordPart(char c) {
    return c >= 0x80 || c == '_' || Character.isLetterOrDigit(c);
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

  IllegalArgumentException unclosed(String what, int from) {
    return file.fault(
        from, "the file ends inside this " + what + ". Close it, or check that the file is whole.");
  }
}
