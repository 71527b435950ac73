package dev.ensuite.helpers.services.internal.migration;

import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * One way to run a location.
 *
 * @param identity equal for those that give the same database
 * @param otherwise what to try on a new database if it fails. Its label says what differs.
 */
public record Recipe(Object identity, String label, Work code, @Nullable Recipe otherwise) {
  @FunctionalInterface
  public interface Work {
    void run(DataSource source) throws Exception;
  }

  static Recipe ofFiles(Object identity, Location location, Work code) {
    return new Recipe(identity, "'" + location.given() + "'", code, null);
  }

  /** {@code instead} ends a sentence that begins with the location. */
  Recipe orElse(@Nullable Recipe other, String instead) {
    return new Recipe(
        identity,
        label,
        code,
        other == null
            ? null
            : new Recipe(other.identity, label + " " + instead, other.code, other.otherwise));
  }
}
