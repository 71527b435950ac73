package dev.ensuite.helpers.postgres.internal.migration;

import dev.ensuite.helpers.postgres.internal.sql.Lexer;
import dev.ensuite.helpers.postgres.internal.sql.Token;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Reads the roles that a statement names. */
record RoleStatement(Statement statement) {
  private static final String NAME = "\\s+(?:if\\s+exists\\s+)?(\"[^\"]+\"|[a-z_][\\w$]*)";
  private static final Pattern CREATES =
      Pattern.compile("(?i)\\bcreate\\s+(?:role|user|group)" + NAME);
  private static final Pattern CHANGES =
      Pattern.compile("(?i)\\b(?:(?:alter|drop)\\s+(?:role|user|group)|owned\\s+by)" + NAME);

  private boolean is(String verb) {
    return statement.startsWith(verb + " ROLE|USER|GROUP")
        && statement.tokens().size() > 2
        && !statement.at(2, "MAPPING FOR|IF");
  }

  boolean creates() {
    return is("CREATE");
  }

  boolean alters() {
    return is("ALTER");
  }

  List<String> dropped() {
    return is("DROP") ? names(statement.at(2, "IF EXISTS") ? 4 : 2) : List.of();
  }

  /** Whether it grants or revokes membership, and not a right on some object. */
  boolean isMembership() {
    return statement.startsWith("GRANT|REVOKE") && statement.after("ON") < 0;
  }

  List<String> groups() {
    return isMembership() ? names(statement.at(2, "OPTION FOR") ? 4 : 1) : List.of();
  }

  /** The position of those who get or lose something. */
  int grantees() {
    return statement.after(statement.after("REVOKE") > 0 ? "FROM" : "TO");
  }

  /** Returns the roles that must exist for it to work. */
  List<String> mentioned() {
    List<String> names = new ArrayList<>(groups());
    if (statement.startsWith("GRANT|REVOKE") || statement.startsWith("ALTER DEFAULT PRIVILEGES")) {
      names.addAll(names(grantees()));
      names.addAll(names(statement.after("FOR ROLE|USER")));
      names.addAll(names(statement.after("GRANTED BY")));
    } else if (statement.startsWith("CREATE|ALTER POLICY")) {
      names.addAll(statement.after("RENAME TO") < 0 ? names(statement.after("TO")) : List.of());
    } else if (statement.startsWith("CREATE SCHEMA")
        || statement.startsWith("SET SESSION AUTHORIZATION")) {
      names.addAll(names(statement.after("AUTHORIZATION")));
    } else if (statement.startsWith("SET ROLE") || statement.startsWith("SET LOCAL|SESSION ROLE")) {
      int at = statement.after("ROLE");
      names.addAll(names(statement.at(at, "TO|=") ? at + 1 : at));
    } else if (statement.startsWith("CREATE USER MAPPING")) {
      names.addAll(names(statement.after("FOR")));
    } else if (alters()) {
      names.addAll(names(2));
    } else if (statement.startsWith("ALTER") && statement.after("RENAME") < 0) {
      int at = statement.after("OWNER TO");
      names.addAll(names(at).stream().limit(1).toList());
    }
    return names;
  }

  /** Leaves out PUBLIC, CURRENT_USER and their like. */
  List<String> names(int position) {
    return statement.list(position).stream()
        .filter(token -> token.kind() != Token.Kind.SYMBOL)
        .filter(
            token ->
                !token.is("CURRENT_USER", "CURRENT_ROLE", "SESSION_USER", "USER", "ALL", "DEFAULT"))
        .map(Token::name)
        .filter(name -> !name.equals("public") && !name.equals("none"))
        .toList();
  }

  List<String> createdInBody() {
    return inBody(CREATES);
  }

  List<String> changedInBody() {
    return inBody(CHANGES);
  }

  private List<String> inBody(Pattern form) {
    return statement.startsWith("DO")
        ? form.matcher(statement.sql())
            .results()
            .map(found -> Lexer.tokens(found.group(1)).get(0).name())
            .toList()
        : List.of();
  }
}
