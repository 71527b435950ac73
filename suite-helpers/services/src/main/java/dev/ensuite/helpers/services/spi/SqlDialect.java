package dev.ensuite.helpers.services.spi;

import java.util.Optional;
import javax.sql.DataSource;

/** What {@link MigrationStep} needs to know of one kind of database. */
public interface SqlDialect {
  /** Returns the name as Flyway's classes spell it, such as {@code PostgreSQL} or {@code MySQL}. */
  String name();

  /** Decodes a file that is not Unicode, if it declares its encoding as a dump does. */
  default Optional<String> decode(byte[] bytes) {
    return Optional.empty();
  }

  /**
   * Returns a text of the script's length in which comments are spaces, each character of a string
   * literal is {@code '}, and {@code ;} stands only between statements.
   *
   * @throws IllegalArgumentException if the script ends inside a literal or a comment
   */
  String outline(SqlScript script);

  /**
   * Runs a script, and names the file and line of a failure.
   *
   * @param transactional false if the file says that it must not run in a transaction
   * @param source the one that was given to {@link MigrationStep#run}
   */
  void run(SqlScript script, boolean transactional, DataSource source) throws Exception;
}
