package dev.ensuite.helpers.postgres;

import dev.ensuite.helpers.services.internal.Steps;
import java.sql.Connection;
import java.util.List;

/**
 * One call of {@code migrate}.
 *
 * @param identity equal for steps that give the same database
 */
record MigrationStep(Object identity, String label, Migration code) {

  static MigrationStep ofFiles(String location) {
    List<SqlFile> files =
        Steps.unchecked(
            "Cannot read the migrations in '" + location + "'", () -> SqlFolder.read(location));
    return new MigrationStep(
        files.stream().map(SqlFile::digest).toList(),
        "'" + location + "'",
        source -> {
          for (SqlFile file : files) {
            try (Connection connection = source.getConnection()) {
              new SqlRunner(connection, file).run();
            }
          }
        });
  }

  static MigrationStep ofCode(Migration code) {
    return new MigrationStep(new Instance(code), "code", code);
  }

  private record Instance(Migration code) {
    @Override
    public boolean equals(Object other) {
      return other instanceof Instance that && that.code == code;
    }

    @Override
    public int hashCode() {
      return System.identityHashCode(code);
    }
  }
}
