package dev.ensuite.helpers.postgres.internal.sql;

import dev.ensuite.helpers.services.spi.SqlScript;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Splits a file into statements where psql would. */
public final class SqlSplitter {
  /**
   * One statement, or one line with a command of psql.
   *
   * @param words its keywords and bare names outside brackets, in upper case, each with a space
   *     after it
   * @param copyData the lines that follow a COPY FROM STDIN
   */
  public record Piece(int offset, String sql, String words, @Nullable String copyData) {
    public boolean isCommand() {
      return sql.startsWith("\\");
    }
  }

  private static final Pattern ROUTINE =
      Pattern.compile("CREATE (OR REPLACE )?(FUNCTION|PROCEDURE) ");
  private static final Pattern STANDARD_STRINGS =
      Pattern.compile(
          "(?i)(?:RE)?SET\\s+(?:SESSION\\s+)?standard_conforming_strings\\b(.*)", Pattern.DOTALL);
  private static final int MAX_WORDS_LENGTH = 64 * 1024;

  private final SqlScript file;
  private final String text;
  private final Lexer lexer;
  private final List<Piece> pieces = new ArrayList<>();
  private final StringBuilder words = new StringBuilder();
  private int start = -1;
  private int parentheses;
  private int blocks;

  // Statements may follow a COPY on its line. Its data is then still ahead, between these two.
  private int dataFrom = -1;
  private int dataTo = -1;

  private SqlSplitter(SqlScript file) {
    this.file = file;
    this.text = file.text();
    this.lexer = new Lexer(file);
  }

  public static List<Piece> split(SqlScript file) {
    SqlSplitter splitter = new SqlSplitter(file);
    for (Token token = splitter.lexer.next(); token != null; token = splitter.lexer.next()) {
      splitter.take(token);
    }
    splitter.endStatement(file.text().length());
    return splitter.pieces;
  }

  private void take(Token token) {
    if (token.is(";") && parentheses == 0 && blocks == 0) {
      endStatement(token.start());
    } else if (token.is("\\")) {
      command(token.start());
    } else {
      start = start < 0 ? token.start() : start;
      parentheses = Math.max(0, parentheses + (token.is("(") ? 1 : 0) - (token.is(")") ? 1 : 0));
      if (token.kind() == Token.Kind.WORD && parentheses == 0) {
        word(token);
      }
    }
    if (dataFrom >= 0) {
      passData(token.end());
    }
  }

  private void word(Token word) {
    // The body of a BEGIN ATOMIC routine has semicolons, and CASE ends with END too.
    if (blocks > 0) {
      blocks += (word.is("CASE") ? 1 : 0) - (word.is("END") ? 1 : 0);
    } else if (word.is("ATOMIC")
        && words.toString().endsWith(" BEGIN ")
        && ROUTINE.matcher(words).lookingAt()) {
      blocks = 1;
    }
    if (words.length() < MAX_WORDS_LENGTH) {
      words.append(word.toString().toUpperCase(Locale.ROOT)).append(' ');
    }
  }

  private void command(int at) {
    String line = text.substring(at, lineEnd(at));
    if (start >= 0) {
      throw notSql(file, at, line);
    }
    pieces.add(new Piece(at, line.strip(), "", null));
    lexer.moveTo(lineEnd(at));
  }

  static IllegalArgumentException notSql(SqlScript file, int offset, String line) {
    String command = line.replaceFirst("\\s.*", "");
    return file.fault(
        offset,
        "'"
            + command
            + "' is a command of psql, not SQL. "
            + (command.matches("\\\\(ir?|include.*)")
                ? "Name each file in a migrate(...) call of its own."
                : "Remove it, or write what it does in SQL."));
  }

  private void endStatement(int end) {
    if (start >= 0) {
      String sql = text.substring(start, end);
      String keywords = words.toString();
      boolean hasData = keywords.startsWith("COPY ") && keywords.contains(" FROM STDIN ");
      pieces.add(new Piece(start, sql, keywords, hasData ? copyData(end) : null));
      Matcher strings = STANDARD_STRINGS.matcher(sql);
      if (strings.matches()) {
        lexer.setStandardStrings(!strings.group(1).matches("(?is).*\\b(off|false|no|0)\\b.*"));
      }
    }
    start = -1;
    words.setLength(0);
  }

  private String copyData(int statementEnd) {
    int from = dataFrom < 0 ? lineEnd(statementEnd) : dataTo;
    for (int line = from; line < text.length(); line = lineEnd(line + 1)) {
      if (text.startsWith("\n\\.", line) && lineEnd(line + 1) == line + 3) {
        dataFrom = dataFrom < 0 ? from : dataFrom;
        dataTo = line + 3;
        return text.substring(from + 1, line + 1);
      }
    }
    throw lexer.unclosed("COPY data, which ends with the line \\.", start);
  }

  /** Skips the data once nothing more is on the line of its COPY. */
  private void passData(int at) {
    String rest = at > dataFrom ? "" : text.substring(at, dataFrom);
    if (rest.matches("\\s*(/\\*.*?\\*/\\s*)*(--.*)?")) {
      if (start >= 0 || at > dataFrom) {
        throw file.fault(dataFrom, "COPY data cuts this statement in two. Move it below the data.");
      }
      lexer.moveTo(dataTo);
      dataFrom = -1;
    }
  }

  private int lineEnd(int from) {
    int end = text.indexOf('\n', from);
    return end < 0 ? text.length() : end;
  }
}
