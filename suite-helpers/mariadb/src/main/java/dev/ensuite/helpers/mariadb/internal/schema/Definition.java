package dev.ensuite.helpers.mariadb.internal.schema;

import dev.ensuite.helpers.mariadb.internal.sql.Sql;
import java.util.List;

/**
 * One object of a database.
 *
 * @param kind as CREATE and DROP call it, or GRANT
 * @param name with an empty second part for a database
 * @param owner the key of the object that it goes with, or empty
 * @param create for a session in its database; of a database, only the options
 * @param session assignments that were in force when it was made, or empty
 */
public record Definition(String kind, Name name, String owner, String create, String session) {
  /** Stands for the account of whichever copy has the object. */
  static final String OWN_DEFINER = " DEFINER=ensuite_own";

  // Each may use those before it. Triggers and events come after the rows.
  private static final List<String> ORDER =
      List.of(
          "DATABASE",
          "SEQUENCE",
          "TABLE",
          "FUNCTION",
          "PROCEDURE",
          "PACKAGE",
          "PACKAGE BODY",
          "VIEW",
          "GRANT",
          "TRIGGER",
          "EVENT");

  static String key(String kind, Name name) {
    return kind + " " + name.sql();
  }

  public String key() {
    return key(kind, name);
  }

  public int rank() {
    return ORDER.indexOf(kind);
  }

  public String createAs(String account) {
    return create.replaceFirst(OWN_DEFINER, " DEFINER=" + account + "@'%'");
  }

  public String drop() {
    return switch (kind) {
      case "DATABASE" -> "DROP DATABASE IF EXISTS " + Sql.name(name.database());
      case "GRANT" ->
          create.replaceFirst("(?s)GRANT (.*) TO (.*?)( WITH GRANT OPTION)?$", "REVOKE $1 FROM $2");
      default -> "DROP " + kind + " IF EXISTS " + name.sql();
    };
  }
}
