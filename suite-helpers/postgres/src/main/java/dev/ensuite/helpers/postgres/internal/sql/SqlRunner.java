package dev.ensuite.helpers.postgres;

import java.io.IOException;
import java.io.StringReader;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.regex.Pattern;
import org.postgresql.PGConnection;
import org.postgresql.core.BaseConnection;
import org.postgresql.core.TransactionState;
import org.postgresql.jdbc.PreferQueryMode;
import org.postgresql.util.PSQLException;
import org.postgresql.util.ServerErrorMessage;

/** Runs one file on a connection that is then thrown away. */
record SqlRunner(Connection connection, SqlFile file) {
  // A file with one of these manages its own transactions, or cannot run inside one.
  private static final Pattern OUTSIDE_TRANSACTION =
      Pattern.compile(
          "(BEGIN|START TRANSACTION|COMMIT|END|ROLLBACK|VACUUM|CALL|REINDEX|DISCARD|ALTER"
              + " SYSTEM|ALTER TYPE .*ADD VALUE|(CREATE|DROP) (UNIQUE )?INDEX CONCURRENTLY|ALTER"
              + " TABLE .* CONCURRENTLY) ");

  void run() throws SQLException, IOException {
    List<SqlSplitter.Piece> pieces = SqlSplitter.split(file);
    BaseConnection driver = connection.unwrap(BaseConnection.class);
    // Otherwise the driver splits statements again, by simpler rules.
    driver.getQueryExecutor().setPreferQueryMode(PreferQueryMode.SIMPLE);
    boolean wrapped =
        pieces.stream().noneMatch(piece -> OUTSIDE_TRANSACTION.matcher(piece.words()).lookingAt());
    if (wrapped) {
      Sql.run(connection, "BEGIN");
    }
    for (SqlSplitter.Piece piece : pieces) {
      run(piece, driver);
    }
    if (wrapped) {
      run(new SqlSplitter.Piece(file.text().stripTrailing().length(), "COMMIT", "", null), driver);
    } else if (driver.getTransactionState() != TransactionState.IDLE) {
      throw new SQLException(file.name() + " begins a transaction and never commits it.");
    }
  }

  private void run(SqlSplitter.Piece piece, PGConnection driver) throws SQLException, IOException {
    try {
      if (piece.copyData() == null) {
        Sql.run(connection, piece.sql());
      } else {
        driver.getCopyAPI().copyIn(piece.sql(), new StringReader(piece.copyData()));
      }
    } catch (SQLException e) {
      ServerErrorMessage error =
          e instanceof PSQLException failure ? failure.getServerErrorMessage() : null;
      int characters =
          Math.min(
              error == null ? 0 : Math.max(0, error.getPosition() - 1),
              piece.sql().codePointCount(0, piece.sql().length()));
      String message = String.valueOf(e.getMessage()).replaceFirst("\n\\s*Position: \\d+", "");
      throw new SQLException(
          file.place(piece.offset() + piece.sql().offsetByCodePoints(0, characters))
              + ": "
              + message,
          e.getSQLState(),
          e);
    }
  }
}
