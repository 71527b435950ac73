package dev.ensuite.helpers.mariadb.internal.schema;

import java.util.Set;

/**
 * What a copy consists of.
 *
 * @param home the database that its connections start in
 * @param account defines the objects that are made again
 * @param wholeServer whether all other databases and the accounts belong to it too
 */
public record Site(String home, String account, boolean wholeServer, boolean mariaDb) {
  public static final Set<String> SYSTEM =
      Set.of("mysql", "information_schema", "performance_schema", "sys");

  public Name name(String database, String name) {
    return new Name(database.equals(home) ? "" : database, name);
  }

  public String databaseOf(Name name) {
    return name.database().isEmpty() ? home : name.database();
  }
}
