package dev.ensuite.helpers.postgres.internal.sql;

import dev.ensuite.helpers.services.spi.SqlScript;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The backslash commands that dumps and set-up scripts have. */
final class PsqlCommands {
  // These concern only what psql prints, or when it stops.
  private static final Pattern HARMLESS =
      Pattern.compile(
          "\\\\((un)?restrict|q?echo|warn|timing|pset|encoding|[atx]"
              + "|(un)?set\\s+(ON_ERROR_STOP|QUIET|VERBOSITY|ECHO))(\\s[^\\\\]*)?");
  private static final Pattern CONNECT =
      Pattern.compile(
          "\\\\c(?:onnect)?(?:\\s+-reuse-previous=\\w+)?(?:\\s+(\"[^\"]*\"|[^\\s;]+).*|;?)");

  // pg_dumpall visits these too, and "-" stays where it is.
  private static final Set<String> NOT_AN_APPLICATIONS = Set.of("postgres", "template1", "-");

  private PsqlCommands() {}

  /**
   * Returns the statements of each session. A {@code \connect} starts a new one, in the same
   * database.
   */
  static List<List<SqlSplitter.Piece>> sessions(SqlScript file) {
    List<List<SqlSplitter.Piece>> sessions = new ArrayList<>(List.of(new ArrayList<>()));
    String database = null;
    for (SqlSplitter.Piece piece : SqlSplitter.split(file)) {
      Matcher connect = CONNECT.matcher(piece.sql());
      if (!piece.isCommand()) {
        sessions.get(sessions.size() - 1).add(piece);
      } else if (connect.matches()) {
        sessions.add(new ArrayList<>());
        String name =
            connect.group(1) == null ? "-" : connect.group(1).replaceAll("dbname=|[\"']", "");
        if (!NOT_AN_APPLICATIONS.contains(name)) {
          if (database != null && !database.equals(name)) {
            throw file.fault(
                piece.offset(),
                "the file fills two databases, "
                    + database
                    + " and "
                    + name
                    + ". Give each a file and a Postgres field of its own.");
          }
          database = name;
        }
      } else if (!HARMLESS.matcher(piece.sql()).matches()) {
        throw SqlSplitter.notSql(file, piece.offset(), piece.sql());
      }
    }
    sessions.removeIf(List::isEmpty);
    return sessions;
  }
}
