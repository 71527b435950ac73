package dev.ensuite.helpers.mariadb.internal.sql;

import dev.ensuite.helpers.services.spi.SqlScript;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;

/** Cuts a script into statements at the delimiter, which a DELIMITER line changes. */
final class Splitter {
  /**
   * One statement, or a part of a routine that has no delimiter of its own.
   *
   * @param words its first keywords, in upper case, each with a space after it
   * @param blocks how many more blocks it opens than it closes
   * @param open whether it ends at a semicolon, so that the next may continue it
   */
  record Piece(int start, int end, String words, int blocks, boolean open) {}

  private static final int MAX_WORDS_LENGTH = 200;

  private final SqlScript file;
  private final Tokenizer tokenizer;
  private final List<Piece> pieces = new ArrayList<>();
  private final StringBuilder words = new StringBuilder();
  private String lastWord = "";
  private int start = -1;
  private int blocks;

  private Splitter(SqlScript file) {
    this.file = file;
    this.tokenizer = new Tokenizer(file);
  }

  /** The observer gets each token of the statements. */
  static List<Piece> split(SqlScript file, Consumer<Token> observer) {
    Splitter splitter = new Splitter(file);
    for (Token token = splitter.tokenizer.next();
        token != null;
        token = splitter.tokenizer.next()) {
      if (splitter.take(token)) {
        observer.accept(token);
      }
    }
    splitter.end(file.text().length());
    return splitter.pieces;
  }

  /** Returns false for a command of the client. */
  private boolean take(Token token) {
    if (token.kind() == Token.Kind.DELIMITER) {
      end(token.start());
      return true;
    }
    if (start < 0 && token.is("DELIMITER")) {
      String line = tokenizer.restOfLine();
      // Flyway takes it from the next line too, if it is alone there.
      line = line.isBlank() ? tokenizer.nextLine().strip().replaceFirst("(?s).*\\s.*", "") : line;
      tokenizer.delimiter =
          line.strip().replaceFirst("\\s.*", "").replaceFirst("^(['\"`])(.+)\\1$", "$2");
      if (tokenizer.delimiter.isEmpty()) {
        throw file.fault(
            token.start(), "DELIMITER needs the new delimiter on its line, as in DELIMITER //.");
      }
      return false;
    }
    if (start < 0 && token.is("SOURCE|\\\\|SYSTEM|TEE|CONNECT")) {
      throw file.fault(
          token.start(),
          "'"
              + token.text()
              + tokenizer.restOfLine().stripTrailing()
              + "' is a command of the mysql client, not SQL. Remove it, or name each file in a"
              + " migrate(...) call of its own.");
    }
    start = start < 0 ? token.start() : start;
    if (token.kind() == Token.Kind.WORD) {
      word(token.text().toUpperCase(Locale.ROOT));
    }
    return true;
  }

  private void word(String word) {
    boolean afterEnd = lastWord.equals("END");
    switch (word) {
      case "BEGIN" -> blocks++;
      case "CASE" -> blocks += afterEnd ? 0 : 1;
      case "END" -> blocks--;
      case "IF", "LOOP", "WHILE", "REPEAT", "FOR" -> blocks += afterEnd ? 1 : 0;
      default -> {}
    }
    lastWord = word;
    if (words.length() < MAX_WORDS_LENGTH) {
      words.append(word).append(' ');
    }
  }

  private void end(int end) {
    if (start >= 0) {
      pieces.add(new Piece(start, end, words.toString(), blocks, tokenizer.delimiter.equals(";")));
      if (words.indexOf("SET ") == 0 && words.indexOf("SQL_MODE ") > 0) {
        tokenizer.backslashEscapes =
            !file.text()
                .substring(start, end)
                .toUpperCase(Locale.ROOT)
                .contains("NO_BACKSLASH_ESCAPES");
      }
    }
    start = -1;
    blocks = 0;
    lastWord = "";
    words.setLength(0);
  }
}
