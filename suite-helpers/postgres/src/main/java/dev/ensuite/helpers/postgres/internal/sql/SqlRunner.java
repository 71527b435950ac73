package dev.ensuite.helpers.postgres.internal.sql;

import dev.ensuite.helpers.services.spi.SqlScript;
import java.io.IOException;
import java.io.StringReader;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.postgresql.PGConnection;
import org.postgresql.core.BaseConnection;
import org.postgresql.core.TransactionState;
import org.postgresql.util.PSQLException;
import org.postgresql.util.ServerErrorMessage;

/**
 * Runs one file, in sessions that are then thrown away.
 *
 * @param transactional false if the file says that it must not run in a transaction
 */
public record SqlRunner(SqlScript file, boolean transactional) {
  /** Opens a connection with some of the driver's properties. */
  @FunctionalInterface
  public interface Connector {
    Connection connect(Map<String, String> properties) throws SQLException;
  }

  // A file with one of these manages its own transactions, or cannot run inside one.
  private static final Pattern OUTSIDE_TRANSACTION =
      Pattern.compile(
          "(BEGIN|START TRANSACTION|COMMIT|END|ROLLBACK|VACUUM|CALL|REINDEX|CLUSTER|DISCARD|ALTER"
              + " SYSTEM|ALTER TYPE .*ADD VALUE|(CREATE|DROP) (UNIQUE )?INDEX CONCURRENTLY|ALTER"
              + " TABLE .*CONCURRENTLY|CREATE (TABLESPACE|SUBSCRIPTION)) ");
  private static final Pattern COMMITS = Pattern.compile("(?i)\\bCOMMIT\\s*;");

  // pg_dump --clean opens with these, and counts on psql to go on when they find nothing.
  private static final String DUMP_HEADER = "--\n-- PostgreSQL database dump\n";
  private static final Pattern CLEARING =
      Pattern.compile("(SET|SELECT|DROP|ALTER (FOREIGN )?TABLE .*DROP) ");
  private static final Set<String> NOT_THERE = Set.of("42P01", "42704", "42883", "3F000");

  public void run(Connector connector) throws SQLException, IOException {
    for (List<SqlSplitter.Piece> session : PsqlCommands.sessions(file)) {
      // Otherwise the driver splits statements again, by simpler rules.
      try (Connection connection = connector.connect(Map.of("preferQueryMode", "simple"))) {
        run(connection, session.subList(clear(connection, session), session.size()));
      }
    }
  }

  /** Returns how many statements it has run. */
  private int clear(Connection connection, List<SqlSplitter.Piece> pieces)
      throws SQLException, IOException {
    int count = 0;
    while (file.text().startsWith(DUMP_HEADER)
        && count < pieces.size()
        && CLEARING.matcher(pieces.get(count).words()).lookingAt()) {
      SqlSplitter.Piece piece = pieces.get(count++);
      try {
        run(connection, piece);
      } catch (SQLException e) {
        boolean drops = piece.words().contains("DROP ") || piece.words().contains("LO_UNLINK ");
        if (!drops || !NOT_THERE.contains(String.valueOf(e.getSQLState()))) {
          throw e;
        }
      }
    }
    return count;
  }

  private void run(Connection connection, List<SqlSplitter.Piece> pieces)
      throws SQLException, IOException {
    boolean wrapped = transactional && pieces.stream().noneMatch(SqlRunner::endsTransactions);
    if (wrapped) {
      Sql.run(connection, "BEGIN");
    }
    for (SqlSplitter.Piece piece : pieces) {
      run(connection, piece);
    }
    if (wrapped) {
      run(
          connection,
          new SqlSplitter.Piece(file.text().stripTrailing().length(), "COMMIT", "", null));
    } else if (connection.unwrap(BaseConnection.class).getTransactionState()
        != TransactionState.IDLE) {
      throw new SQLException(
          file.name() + " begins a transaction and never commits it. End it with COMMIT.");
    }
  }

  private static boolean endsTransactions(SqlSplitter.Piece piece) {
    return OUTSIDE_TRANSACTION.matcher(piece.words()).lookingAt()
        || (piece.words().startsWith("DO ") && COMMITS.matcher(piece.sql()).find());
  }

  private void run(Connection connection, SqlSplitter.Piece piece)
      throws SQLException, IOException {
    try {
      if (piece.copyData() == null) {
        Sql.run(connection, piece.sql());
      } else {
        connection
            .unwrap(PGConnection.class)
            .getCopyAPI()
            .copyIn(piece.sql(), new StringReader(piece.copyData()));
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
