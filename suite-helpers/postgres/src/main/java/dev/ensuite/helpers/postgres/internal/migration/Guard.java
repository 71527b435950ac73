package dev.ensuite.helpers.postgres.internal.migration;

import dev.ensuite.helpers.postgres.internal.sql.Sql;
import dev.ensuite.helpers.postgres.internal.sql.SqlSplitter;
import dev.ensuite.helpers.postgres.internal.sql.Token;
import dev.ensuite.helpers.services.spi.SqlScript;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Sees each statement of one migration step, whichever tool sends it. Files were written for a
 * server of their own, so what they say of databases and roles is fitted to this one.
 */
public final class Guard {
  static final String NOTHING = "DO 'BEGIN END'";

  private static final Pattern IN_CODE = Pattern.compile("(?i)\\bcreate\\s+(role|user|group)\\b");
  private static final Pattern IN_FILES =
      Pattern.compile(
          "(?i)\\b(role|user|group|database|grant|revoke|owner|owned|authorization|policy|system|tablespace"
              + "|transaction_timeout|client_encoding|schema|pg_database|pg_terminate_backend|"
              + HistoryTables.NAMES
              + ")\\b");
  private static final Pattern ONLY_DATA =
      Pattern.compile("(?!.*MIGRATIONS|.*GOOSE_DB)(INSERT|COPY|WITH) ");

  private final Roles.Claims claims;
  private final String database;
  private final int version;
  private final boolean files;

  public Guard(Roles.Claims claims, String database, int version, boolean files) {
    this.claims = claims;
    this.database = database;
    this.version = version;
    this.files = files;
  }

  /** Returns what is to run in place of some statements. */
  public String vet(Connection connection, String sql) throws SQLException {
    if (!(files ? IN_FILES : IN_CODE).matcher(sql).find()) {
      return sql;
    }
    List<SqlSplitter.Piece> pieces;
    try {
      pieces = SqlSplitter.split(new SqlScript("", sql));
    } catch (IllegalArgumentException e) {
      return sql; // the server says what is wrong with it
    }
    StringBuilder vetted = new StringBuilder();
    int done = 0;
    for (SqlSplitter.Piece piece : pieces) {
      if (!piece.isCommand() && !ONLY_DATA.matcher(piece.words()).lookingAt()) {
        vetted
            .append(sql, done, piece.offset())
            .append(vet(connection, new Statement(piece.sql())));
        done = piece.offset() + piece.sql().length();
      }
    }
    return vetted.append(sql, done, sql.length()).toString();
  }

  private String vet(Connection connection, Statement given) throws SQLException {
    RoleStatement role = new RoleStatement(given);
    if (role.creates()) {
      return claims.create(connection, given);
    }
    for (String name : role.createdInBody()) {
      claims.claim(connection, name);
    }
    if (!files) {
      return given.sql();
    }
    if (isForAnotherServer(given)) {
      return NOTHING;
    }
    if (given.startsWith("CREATE SCHEMA")
        && given.tokens().size() > 2
        && given.tokens().get(2).name().equals("public")) {
      return "CREATE SCHEMA IF NOT EXISTS public";
    }
    HistoryTables.provide(connection, given);
    for (String name : role.mentioned()) {
      claims.standInIfMissing(connection, name);
    }
    Statement here =
        role.dropped().isEmpty() || given.at(2, "IF EXISTS")
            ? inThisDatabase(given)
            : new Statement("DROP ROLE IF EXISTS " + given.from(2));
    return claims.isGuest()
        ? new Guest(claims, connection, database).vet(here)
        : forOwnServer(here);
  }

  private boolean isForAnotherServer(Statement statement) {
    return statement.startsWith("CREATE|DROP DATABASE")
        || (statement.startsWith("ALTER DATABASE")
            && !statement.at(3, "OWNER|RESET")
            && (!statement.at(3, "SET") || statement.at(4, "TABLESPACE")))
        || statement.startsWith("UPDATE pg_database")
        || statement.startsWith("UPDATE pg_catalog . pg_database")
        || (statement.startsWith("SELECT")
            && statement.sql().matches("(?is).*pg_terminate_backend.*datname\\s*(=|in)\\s*\\(?'.*"))
        // The text has been decoded, and the driver speaks only UTF-8.
        || statement.startsWith("SET client_encoding")
        || (version < 17 && statement.startsWith("SET transaction_timeout"));
  }

  /** Whatever a file calls its database, that is this one. */
  private Statement inThisDatabase(Statement statement) {
    int at = -1;
    if (statement.startsWith("ALTER DATABASE")) {
      at = 2;
    } else if (statement.startsWith("COMMENT|GRANT|REVOKE|SECURITY")) {
      at = statement.after("ON DATABASE");
    } else if (statement.startsWith("ALTER ROLE|USER")) {
      at = statement.after("IN DATABASE");
    }
    List<Token> names = statement.list(at);
    boolean isTable = statement.at(at, "TO|FROM|,");
    return names.isEmpty() || isTable ? statement : statement.replacing(names, Sql.name(database));
  }

  /** pg_dumpall --clean drops every role: some that are not here, and two that we still need. */
  private static String forOwnServer(Statement statement) {
    List<String> dropped = new RoleStatement(statement).dropped();
    return dropped.contains("postgres") || dropped.contains("ensuite") ? NOTHING : statement.sql();
  }
}
