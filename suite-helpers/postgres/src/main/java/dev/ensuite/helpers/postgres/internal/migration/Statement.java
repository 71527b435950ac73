package dev.ensuite.helpers.postgres.internal.migration;

import dev.ensuite.helpers.postgres.internal.sql.Lexer;
import dev.ensuite.helpers.postgres.internal.sql.Token;
import java.util.ArrayList;
import java.util.List;

/** One statement as tokens. A position past its end matches nothing. */
record Statement(String sql, List<Token> tokens) {
  Statement(String sql) {
    this(sql, Lexer.tokens(sql));
  }

  /** Returns whether the words stand from a position on. A bar separates choices. */
  boolean at(int position, String words) {
    for (String word : words.split(" ", -1)) {
      if (position < 0
          || position >= tokens.size()
          || !tokens.get(position++).is(word.split("\\|", -1))) {
        return false;
      }
    }
    return true;
  }

  boolean startsWith(String words) {
    return at(0, words);
  }

  /** Returns the position after the first such words outside brackets, or -1. */
  int after(String words) {
    int depth = 0;
    for (int i = 0; i < tokens.size(); i++) {
      if (depth == 0 && at(i, words)) {
        return i + words.split(" ", -1).length;
      }
      depth += (at(i, "(") ? 1 : 0) - (at(i, ")") ? 1 : 0);
    }
    return -1;
  }

  /** Returns the tokens of a list with commas that begins at a position. */
  List<Token> list(int position) {
    List<Token> items = new ArrayList<>();
    for (int i = position; i >= 0 && i < tokens.size(); i += 2) {
      i += at(i, "GROUP") && i + 1 < tokens.size() ? 1 : 0;
      items.add(tokens.get(i));
      if (!at(i + 1, ",")) {
        break;
      }
    }
    return items;
  }

  String from(int position) {
    return position < tokens.size()
        ? sql.substring(tokens.get(position).start(), tokens.get(tokens.size() - 1).end())
        : "";
  }

  /** Returns it with one text in place of a run of tokens. */
  Statement replacing(List<Token> run, String text) {
    return new Statement(
        sql.substring(0, run.get(0).start()) + text + sql.substring(run.get(run.size() - 1).end()));
  }
}
