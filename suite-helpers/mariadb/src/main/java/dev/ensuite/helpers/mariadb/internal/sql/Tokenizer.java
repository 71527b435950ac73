package dev.ensuite.helpers.mariadb.internal.sql;

import dev.ensuite.helpers.services.spi.SqlScript;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Cuts SQL into tokens as the mysql client does, and passes over comments. */
final class Tokenizer {
  // No server has version 999999. mariadb-dump hides a command for the client behind it.
  private static final Pattern RUNNING_COMMENT = Pattern.compile("/\\*M?!(?!999999)\\d*");

  private final SqlScript file;
  private final String text;
  private int at;
  private boolean inRunningComment;

  String delimiter = ";";
  boolean backslashEscapes = true;

  Tokenizer(SqlScript file) {
    this.file = file;
    this.text = file.text();
  }

  /** Returns a statement's tokens, without marks. */
  static List<Token> tokens(String sql) {
    Tokenizer tokenizer = new Tokenizer(new SqlScript("The statement", sql));
    List<Token> tokens = new ArrayList<>();
    for (Token token = tokenizer.next(); token != null; token = tokenizer.next()) {
      if (token.kind() != Token.Kind.MARK) {
        tokens.add(token);
      }
    }
    return tokens;
  }

  /** Returns what is left of the line, and moves past it. */
  String restOfLine() {
    int from = at;
    int end = text.indexOf('\n', at);
    at = end < 0 ? text.length() : end;
    return text.substring(from, at);
  }

  /** Returns the next line that is not blank, and moves past it. */
  String nextLine() {
    while (at < text.length() && text.charAt(at) <= ' ') {
      at++;
    }
    return restOfLine();
  }

  /** Returns null at the end. */
  @Nullable Token next() {
    while (at < text.length()) {
      int start = at;
      Token.Kind kind = read(text.charAt(at));
      if (kind != null) {
        return new Token(kind, start, at, text.substring(start, at));
      }
    }
    if (inRunningComment) {
      throw unclosed("comment", text.lastIndexOf("/*"));
    }
    return null;
  }

  /** Returns null for a blank or a comment. */
  private Token.@Nullable Kind read(char c) {
    if (atDelimiter()) {
      at += delimiter.length();
      return Token.Kind.DELIMITER;
    } else if (c <= ' ' || c == '\uFEFF') {
      at++;
      return null;
    } else if (c == '#' || atDashes()) {
      restOfLine();
      return null;
    } else if (text.startsWith("/*", at) || (inRunningComment && text.startsWith("*/", at))) {
      return comment();
    } else if (c == '\'' || c == '"' || c == '`') {
      skipQuoted(c);
      return c == '`' ? Token.Kind.NAME : Token.Kind.TEXT;
    }
    do {
      at++;
    } while (isWordPart(c) && at < text.length() && isWordPart(text.charAt(at)) && !atDelimiter());
    return isWordPart(c) ? Token.Kind.WORD : Token.Kind.SYMBOL;
  }

  private boolean atDelimiter() {
    return !inRunningComment && text.startsWith(delimiter, at);
  }

  /** In 1--1 they are two signs. At the start of a line, clients take them as a comment anyway. */
  private boolean atDashes() {
    return text.startsWith("--", at)
        && (at + 2 == text.length()
            || text.charAt(at + 2) <= ' '
            || at == 0
            || text.charAt(at - 1) == '\n');
  }

  private static boolean isWordPart(char c) {
    return c >= 0x80 || c == '_' || c == '$' || Character.isLetterOrDigit(c);
  }

  private Token.@Nullable Kind comment() {
    Matcher running = RUNNING_COMMENT.matcher(text).region(at, text.length());
    if (running.lookingAt() || text.charAt(at) == '*') {
      inRunningComment = text.charAt(at) == '/';
      at = inRunningComment ? running.end() : at + 2;
      return Token.Kind.MARK;
    }
    int end = text.indexOf("*/", at + 2);
    if (end < 0) {
      throw unclosed("comment", at);
    }
    at = end + 2;
    return null;
  }

  private void skipQuoted(char quote) {
    int from = at++;
    while (at < text.length()) {
      char c = text.charAt(at++);
      boolean doubled = c == quote && at < text.length() && text.charAt(at) == quote;
      if (doubled || (c == '\\' && backslashEscapes && quote != '`')) {
        at++;
      } else if (c == quote) {
        return;
      }
    }
    throw unclosed("quote " + quote, from);
  }

  private IllegalArgumentException unclosed(String what, int from) {
    return file.fault(
        from, "the file ends inside this " + what + ". Close it, or check that the file is whole.");
  }
}
