package dev.ensuite.helpers.postgres.internal.migration;

import dev.ensuite.helpers.postgres.internal.sql.SqlRunner;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * One call of {@code migrate}.
 *
 * @param identity equal for steps that give the same database
 * @param readsFiles whether its statements were written for some other server
 * @param otherwise what to try on a new database if it fails. Its label says what differs.
 */
public record MigrationStep(
    Object identity,
    String label,
    boolean readsFiles,
    Code code,
    @Nullable MigrationStep otherwise) {

  /** Both arguments lead to the new database. */
  @FunctionalInterface
  public interface Code {
    void run(DataSource source, SqlRunner.Connector connector) throws Exception;
  }

  /** A user's own code. */
  @FunctionalInterface
  public interface OwnCode {
    void run(DataSource source) throws Exception;
  }

  public static MigrationStep ofCode(Object identity, String label, OwnCode code) {
    return new MigrationStep(identity, label, false, (source, connector) -> code.run(source), null);
  }

  static MigrationStep ofFiles(Object identity, Location location, Code code) {
    return new MigrationStep(identity, "'" + location.given() + "'", true, code, null);
  }

  /** {@code instead} ends a sentence that begins with the location. */
  MigrationStep orElse(@Nullable MigrationStep other, String instead) {
    return new MigrationStep(
        identity,
        label,
        readsFiles,
        code,
        other == null
            ? null
            : new MigrationStep(
                other.identity, label + " " + instead, readsFiles, other.code, other.otherwise));
  }
}
