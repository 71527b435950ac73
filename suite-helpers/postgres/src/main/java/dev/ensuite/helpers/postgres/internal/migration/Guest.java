package dev.ensuite.helpers.postgres.internal.migration;

import dev.ensuite.helpers.postgres.internal.sql.Sql;
import dev.ensuite.helpers.services.spi.Messages;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Keeps a file from changing what an existing server had before. */
record Guest(Roles.Claims claims, Connection connection, String database) {
  private static final Pattern BEYOND_ITS_DATABASE =
      Pattern.compile(
          "(?i)\\b(alter|drop|on)\\s+database\\s+(if\\s+exists\\s+)?\"?[a-z_]|\\balter\\s+system\\b");

  String vet(Statement statement) throws SQLException {
    RoleStatement role = new RoleStatement(statement);
    if (statement.startsWith("DO")
        && (BEYOND_ITS_DATABASE.matcher(statement.sql()).find()
            || anyForeign(role.changedInBody()))) {
      throw new SQLException(
          "This block would change a role, a database or the settings of the existing server."
              + " Write that as a statement of its own, or let Ensuite start a server.");
    }
    if (role.alters() && (role.names(2).isEmpty() || anyForeign(role.names(2)))) {
      if (statement.at(3, "SET|RESET")) {
        return statement
            .replacing(
                statement.list(2), statement.tokens().get(2) + " IN DATABASE " + Sql.name(database))
            .sql();
      }
      return statement.at(3, "IN DATABASE") ? statement.sql() : leftOut(statement);
    }
    for (String name : role.dropped()) {
      if (!claims.isOnlyOurs(name) && Roles.exists(connection, name)) {
        return leftOut(statement);
      }
    }
    boolean changesOthers =
        statement.startsWith("ALTER SYSTEM")
            || statement.startsWith("ALTER|DROP TABLESPACE")
            || (statement.startsWith("GRANT|REVOKE|COMMENT")
                && statement.after("ON TABLESPACE|PARAMETER") > 0)
            || (statement.startsWith("DROP|REASSIGN OWNED BY") && isForeign(role.names(3)))
            || (statement.startsWith("COMMENT|SECURITY")
                && anyForeign(role.names(statement.after("ON ROLE"))))
            || (anyForeign(role.groups()) && isForeign(role.names(role.grantees())));
    return changesOthers ? leftOut(statement) : statement.sql();
  }

  /** No name stands for the current user. */
  private boolean isForeign(List<String> names) throws SQLException {
    return names.isEmpty() || anyForeign(names);
  }

  private boolean anyForeign(List<String> names) throws SQLException {
    for (String name : names) {
      if (claims.isForeign(connection, name)) {
        return true;
      }
    }
    return false;
  }

  /** Only its start is shown, as the rest may be a password. */
  private static String leftOut(Statement statement) {
    Messages.warn(
        "left out '"
            + statement.tokens().stream()
                .limit(3)
                .map(Object::toString)
                .collect(Collectors.joining(" "))
            + " ...', which would change what the existing server had before.");
    return Guard.NOTHING;
  }
}
