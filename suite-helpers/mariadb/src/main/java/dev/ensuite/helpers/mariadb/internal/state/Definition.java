package dev.ensuite.helpers.mariadb.internal.state;

import dev.ensuite.helpers.mariadb.internal.sql.Sql;
import java.util.List;

/**
 * One object of a database, without the database's name.
 *
 * @param kind as CREATE and DROP call it, or DATABASE or GRANT
 * @param owner the key of the object that it goes with, or empty
 * @param session assignments that were in force when it was made, or empty
 */
record Definition(String kind, String name, String owner, String create, String session) {
  // Each may use those before it. Triggers and events come after the rows.
  static final List<String> ORDER =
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

  /** Stands for the account of whichever database has the object. */
  static final String OWN_DEFINER = " DEFINER=ensuite_own";

  static String key(String kind, String name) {
    return kind + " " + name;
  }

  String key() {
    return key(kind, name);
  }

  int rank() {
    return ORDER.indexOf(kind);
  }

  String createAs(String account) {
    return create.replaceFirst(OWN_DEFINER, " DEFINER=" + account + "@'%'");
  }

  String drop() {
    return switch (kind) {
      case "DATABASE" -> "DO 0";
      case "GRANT" ->
          create.replaceFirst("(?s)GRANT (.*) TO (.*?)( WITH GRANT OPTION)?$", "REVOKE $1 FROM $2");
      default -> "DROP " + kind + " IF EXISTS " + Sql.name(name);
    };
  }
}
