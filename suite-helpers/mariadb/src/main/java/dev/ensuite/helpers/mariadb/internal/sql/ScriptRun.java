package dev.ensuite.helpers.mariadb.internal.sql;

import dev.ensuite.helpers.services.spi.SqlScript;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Runs one file in one session. */
public final class ScriptRun {
  private static final Pattern COMPOUND =
      Pattern.compile("CREATE (\\S+ ){0,7}?(PROCEDURE|FUNCTION|TRIGGER|EVENT) |BEGIN NOT ATOMIC ");
  private static final Pattern NAMES =
      Pattern.compile(
          "(?i)(?:/\\*!\\d*\\s*)?SET\\s+(?:NAMES|CHARACTER\\s+SET|CHARSET)\\s+['\"`]?(\\w+)");
  private static final Pattern LINE = Pattern.compile("(?s)' at line (\\d+)$");
  private static final int SYNTAX_ERROR = 1064;

  private final SqlScript file;
  private final Connection connection;
  private final Deque<Splitter.Piece> pieces;
  private String names = "utf8mb4";
  private String last = "";

  public ScriptRun(SqlScript file, Connection connection) {
    this.file = file;
    this.connection = connection;
    this.pieces = new ArrayDeque<>(Splitter.split(file, token -> {}));
  }

  public String lastStatement() {
    return last;
  }

  public void run() throws SQLException {
    boolean hasRawBytes = RawBytes.areIn(file.text());
    while (!pieces.isEmpty()) {
      Splitter.Piece first = pieces.remove();
      Matcher declared = NAMES.matcher(file.text()).region(first.start(), first.end());
      // A file that is no dump and reads as UTF-8 has been saved so, whatever it says.
      if (declared.lookingAt() && (hasRawBytes || file.text().startsWith("/*!", first.start()))) {
        names = declared.group(1).toLowerCase(Locale.ROOT);
      }
      run(first);
    }
    try {
      Sql.run(connection, "SET TRANSACTION READ WRITE"); // which is refused inside one
    } catch (SQLException e) {
      throw new SQLException(
          file.name() + " begins a transaction and never commits it. End it with COMMIT.", e);
    }
    Sql.run(connection, "COMMIT");
  }

  /** Without DELIMITER a routine spans several pieces. We guess how many, and the server judges. */
  private void run(Splitter.Piece first) throws SQLException {
    Splitter.Piece last = first;
    boolean compound = COMPOUND.matcher(first.words()).lookingAt();
    for (int depth = first.blocks();
        compound && depth > 0 && continues(last);
        depth += last.blocks()) {
      last = pieces.remove();
    }
    while (true) {
      String sql = file.text().substring(first.start(), last.end());
      this.last = sql;
      try {
        Sql.run(
            connection,
            RawBytes.sendable(sql, first.words().matches("(INSERT|REPLACE) .*"), names));
        return;
      } catch (SQLException e) {
        String message = String.valueOf(e.getMessage()).replaceFirst("^\\(conn=\\d+\\) ", "");
        if (e.getErrorCode() != SYNTAX_ERROR
            || !message.contains("near '' at")
            || !continues(last)) {
          Matcher line = LINE.matcher(message);
          int below = line.find() ? Integer.parseInt(line.group(1)) - 1 : 0;
          int offset = sql.lines().limit(below).mapToInt(text -> text.length() + 1).sum();
          throw new SQLException(
              file.place(first.start() + offset) + ": " + line.replaceFirst("'"),
              e.getSQLState(),
              e.getErrorCode(),
              e);
        }
        last = pieces.remove();
      }
    }
  }

  private boolean continues(Splitter.Piece last) {
    return last.open() && !pieces.isEmpty() && pieces.element().open();
  }
}
