package dev.ensuite.helpers.mariadb.internal.schema;

import dev.ensuite.helpers.mariadb.internal.sql.Sql;

/**
 * An object's name.
 *
 * @param database empty for the copy's own database, whatever that is called
 */
public record Name(String database, String name) {
  /** For a session in the copy's own database. */
  public String sql() {
    return (database.isEmpty() ? "" : Sql.name(database) + ".") + Sql.name(name);
  }

  @Override
  public String toString() {
    return database.isEmpty() ? name : database + "." + name;
  }
}
