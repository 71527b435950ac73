package dev.ensuite.helpers.mariadb.internal.sql;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.ensuite.helpers.mariadb.internal.server.Options;
import dev.ensuite.helpers.services.spi.Messages;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Sees a migration's statements. It learns what they call their database, and leaves out what would
 * change the server's settings. Only on a running server does it put the copy's name in their
 * place.
 */
public final class Guard {
  private static final String NOTHING = "DO 0";
  private static final String BEFORE_AN_OBJECT =
      "FROM|JOIN|INTO|UPDATE|TABLES?|EXISTS|REFERENCES|VIEW|PROCEDURE|FUNCTION|TRIGGER|EVENT|SEQUENCE|CALL|TRUNCATE";

  /** Answers a query with the rights of the run. */
  @FunctionalInterface
  public interface Lookup {
    List<String> list(String sql) throws SQLException;
  }

  private final String database;
  private final boolean ownServer;
  private final boolean named;
  private final Lookup server;

  /** What the migrations call their database. Guarded by this, as is the next. */
  private @Nullable String alias;

  private String last = "";

  /** {@code name} is the helper's for the database, or empty. */
  public Guard(String database, boolean ownServer, String name, Lookup server) {
    this.database = database;
    this.ownServer = ownServer;
    this.alias = name.isEmpty() ? null : name;
    this.named = !name.isEmpty();
    this.server = server;
  }

  /** Returns the name with which the migrations must start again, on a server of their own. */
  public synchronized Optional<String> otherName() {
    return Optional.ofNullable(alias).filter(name -> ownServer && !named && !name.equals(database));
  }

  public void requireRightName() throws SQLException {
    Optional<String> name = otherName();
    if (name.isPresent()) {
      throw new SQLException(
          "This is no fault: the migrations start again, in their database " + name.get() + ".");
    }
  }

  public synchronized String lastStatement() {
    return last;
  }

  /** Returns a connection whose statements pass this guard. */
  public Connection around(Connection connection) {
    return (Connection) proxy(Connection.class, connection);
  }

  private Object proxy(Class<?> type, Object target) {
    return Proxy.newProxyInstance(
        Guard.class.getClassLoader(),
        new Class<?>[] {type},
        (self, method, arguments) -> {
          if (arguments != null
              && arguments[0] instanceof String sql
              && method.getName().matches("prepare.*|execute.*|addBatch")) {
            arguments[0] = vet(sql);
          }
          try {
            Object result = method.invoke(target, arguments);
            return method.getName().equals("createStatement")
                ? proxy(Statement.class, result)
                : result;
          } catch (InvocationTargetException e) {
            if (arguments != null && arguments[0] instanceof String sql) {
              noteFailure(sql);
            }
            throw requireNonNullElse(e.getCause(), e);
          }
        });
  }

  private synchronized void noteFailure(String sql) {
    last = sql;
  }

  private synchronized String vet(String sql) throws SQLException {
    if (sql.regionMatches(true, 0, "INSERT", 0, "INSERT".length())
        && (ownServer || alias == null || !sql.contains(alias))) {
      return sql;
    }
    List<Token> tokens;
    try {
      tokens = Tokenizer.tokens(sql);
    } catch (IllegalArgumentException notOursToJudge) {
      return sql;
    }
    List<Token> first = tokens.stream().takeWhile(token -> !token.is(";")).toList();
    String instead = first.size() < 2 ? null : replacement(first);
    if (instead != null) {
      String rest =
          first.size() + 1 < tokens.size()
              ? sql.substring(tokens.get(first.size() + 1).start())
              : "";
      return rest.isEmpty() ? instead : instead + ";" + vet(rest);
    }
    StringBuilder edited = new StringBuilder(sql);
    for (int i = tokens.size() - 2; i > 0; i--) {
      edit(edited, tokens, i);
    }
    return edited.toString();
  }

  /** Returns what runs in place of a whole statement, if anything does. */
  private @Nullable String replacement(List<Token> statement) throws SQLException {
    String words =
        statement.stream()
            .map(token -> token.text().toUpperCase(Locale.ROOT) + " ")
            .collect(joining());
    if (words.matches("(?s)USE .*|(CREATE|DROP|ALTER) (OR REPLACE )?(DATABASE|SCHEMA) .*")) {
      return onDatabase(statement);
    }
    // The driver sends and reads UTF-8, whatever a script says.
    if (words.matches(
            "(?s)SET (NAMES|CHARACTER SET|CHARSET|(@ @ )?CHARACTER_SET_(CLIENT|RESULTS) =) [^,]*")
        || words.matches(
            "(?s)SET"
                + " [^,]*\\b(SQL_LOG_BIN|GTID_PURGED|GTID_SLAVE_POS|LOG_BIN_TRUST_FUNCTION_CREATORS)"
                + " =.*")) {
      return NOTHING;
    }
    // Nobody else is there yet, and a dump's locks leave out the sequences that its tables use.
    if (words.startsWith("LOCK TABLES ")) {
      return NOTHING;
    }
    if (words.matches("(?s)SET (@ @ )?(GLOBAL|PERSIST) .*")) {
      Messages.warn(
          "a migration's "
              + words.replaceFirst("(?s) =.*", "")
              + " is left out, as it would not reach the other copies. Use setting(name, value) on"
              + " the helper.");
      return NOTHING;
    }
    return null;
  }

  private @Nullable String onDatabase(List<Token> statement) throws SQLException {
    List<Token> rest =
        statement.stream()
            .skip(1)
            .dropWhile(token -> token.is("OR|REPLACE|DATABASE|SCHEMA|IF|NOT|EXISTS"))
            .toList();
    if (rest.isEmpty() || rest.get(0).bare().matches("mysql|information_schema")) {
      return null;
    }
    boolean hasName = !rest.get(0).is("DEFAULT|CHARACTER|CHARSET|COLLATE");
    if (hasName && !statement.get(0).is("DROP")) {
      adopt(rest.get(0).bare());
    }
    // The copy's own database is there already, and a tool may have put its history in it.
    if (ownServer
        && alias != null
        && (statement.get(0).is("USE|ALTER") || !rest.get(0).bare().equals(alias))) {
      return null;
    }
    StringBuilder options = new StringBuilder();
    List<Token> words = rest.stream().filter(token -> !token.is("=")).toList();
    for (int i = 0; i + 1 < words.size(); i++) {
      if (words.get(i).is("SET|CHARSET|COLLATE")) {
        options
            .append(words.get(i).is("COLLATE") ? " COLLATE " : " CHARACTER SET ")
            .append(words.get(i + 1).text());
      }
    }
    return options.isEmpty() ? NOTHING : "ALTER DATABASE " + Sql.name(database) + options;
  }

  private void adopt(String name) throws SQLException {
    if (ownServer) {
      alias = alias == null && Options.isPlainName(name) ? name : alias;
      requireRightName();
      return;
    } else if (name.equals(database)) {
      return;
    }
    if (alias != null && !alias.equals(name)) {
      throw new SQLException(
          "The migrations make two databases, "
              + alias
              + " and "
              + name
              + ", and on a running server a helper has one. Give each its own field and its own"
              + " files, or let Ensuite start the server.");
    }
    alias = name;
  }

  /** Changes only text from this token on, so that earlier tokens keep their places. */
  private void edit(StringBuilder sql, List<Token> tokens, int i) throws SQLException {
    Token token = tokens.get(i);
    Token before = tokens.get(i - 1);
    Token next = tokens.get(i + 1);
    if (token.is("USER|ROLE")
        && before.is("CREATE")
        && !next.is("IF")
        && !tokens.get(0).is("GRANT|REVOKE|SHOW")) {
      sql.insert(token.end(), " IF NOT EXISTS"); // another helper's migrations may have made it
    } else if (token.is("DEFINER")
        && next.is("=")
        && i + 4 < tokens.size()
        && tokens.get(i + 3).is("@")) {
      String user = tokens.get(i + 2).bare();
      Token host = tokens.get(i + 4);
      if (user.equals("root")
          || server
              .list(
                  "SELECT 1 FROM mysql.user WHERE user = "
                      + Sql.text(user)
                      + " AND host = "
                      + Sql.text(host.bare()))
              .isEmpty()) {
        sql.delete(token.start(), host.end());
      }
    } else if (ownServer) {
      editGrant(sql, tokens, i);
    } else if (next.is("\\.") && !before.is("\\.") && meansOurDatabase(tokens, i)) {
      sql.replace(token.start(), token.end(), Sql.name(database));
    } else if (next.kind() == Token.Kind.TEXT && alias != null && looksFor(alias, tokens, i + 1)) {
      throw new SQLException(
          "The statement looks for the database '"
              + alias
              + "' by a text, and on a running server the copy has another name. Write DATABASE()"
              + " there, or let Ensuite start the server.");
    }
  }

  private static boolean looksFor(String name, List<Token> tokens, int i) {
    return tokens.get(i).bare().equals(name)
        && tokens.subList(Math.max(0, i - 3), i).stream()
            .anyMatch(token -> token.is("`?(\\w+_SCHEMA|SCHEMA_NAME)`?"));
  }

  /** No account may stop the log, so rights on the whole server are those in all its databases. */
  private void editGrant(StringBuilder sql, List<Token> tokens, int i) throws SQLException {
    Token token = tokens.get(i);
    if (tokens.get(0).is("GRANT|REVOKE")
        && tokens.get(i + 1).is("\\.")
        && meansOurDatabase(tokens, i)) {
      if (token.is("\\*")) {
        sql.replace(token.start(), token.end(), "`%`");
      } else {
        adopt(token.bare().replace("\\_", "_"));
      }
    }
  }

  private boolean meansOurDatabase(List<Token> tokens, int i) throws SQLException {
    Token before = tokens.get(i - 1);
    String name = tokens.get(i).bare();
    if (tokens.get(0).is("GRANT|REVOKE")) {
      return before.is("ON|TABLE|PROCEDURE|FUNCTION")
          && !tokens.get(1).is("PROCESS|REPLICATION|RELOAD|USAGE");
    }
    // A table or its alias may have the database's name, as in orders.id.
    return name.equals(alias)
        && (before.is(BEFORE_AN_OBJECT)
            || (i + 3 < tokens.size() && tokens.get(i + 3).is("\\.|\\(|FOR"))
            || (!standsAlone(name, tokens)
                && server
                    .list(
                        "SELECT 1 FROM information_schema.tables WHERE table_schema = '"
                            + database
                            + "' AND table_name = "
                            + Sql.text(name))
                    .isEmpty()));
  }

  private static boolean standsAlone(String name, List<Token> tokens) {
    return IntStream.range(0, tokens.size())
        .anyMatch(
            at ->
                tokens.get(at).kind() != Token.Kind.TEXT
                    && tokens.get(at).bare().equals(name)
                    && (at + 1 == tokens.size() || !tokens.get(at + 1).is("\\.")));
  }
}
