package dev.ensuite.helpers.mariadb;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.Action;
import dev.ensuite.HelperScope;
import dev.ensuite.Test;
import dev.ensuite.TestScope;
import java.util.List;
import java.util.Map;

/** A further instance of an application gets what the first one's migrations have made. */
class MigratedCopyTest {
  private static final List<String> MIGRATIONS =
      List.of(
          "CREATE TABLE owners (id int AUTO_INCREMENT PRIMARY KEY, drawn char(36))",
          "CREATE TABLE visits (owner int, FOREIGN KEY (owner) REFERENCES owners (id))",
          "CREATE TRIGGER welcome AFTER INSERT ON owners FOR EACH ROW INSERT INTO visits SET owner"
              + " = NEW.id",
          "CREATE FUNCTION twice(n int) RETURNS int DETERMINISTIC RETURN 2 * n",
          "CREATE VIEW doubled AS SELECT twice(max(owner)) AS n FROM visits",
          "INSERT INTO owners (drawn) VALUES (uuid())");

  @Test
  void onlyAnUntouchedDatabaseWithTheSameMigrationsGetsACopy(TestScope t) throws Exception {
    MariaDb db = new MariaDb();
    HelperScope first = t.manage(t.openScope("first", Map.of("db", db)));
    Action migrated = db.copyIfMigrated(first, MIGRATIONS).orElseThrow();
    for (String sql : MIGRATIONS) {
      Db.run(db.dataSource(first), sql);
    }
    migrated.run();
    String image = Db.image(first, db);
    Db.run(db.dataSource(first), "UPDATE owners SET drawn = 'changed'");

    try (HelperScope second = t.openScope("second", Map.of("db", db))) {
      assertThat(db.copyIfMigrated(second, "other migrations")).isPresent();
      assertThat(db.copyIfMigrated(second, MIGRATIONS)).isEmpty();
      assertThat(Db.image(second, db)).isEqualTo(image);
      Db.run(db.dataSource(second), "INSERT INTO owners () VALUES ()");
      assertThat(Db.run(db.dataSource(second), "SELECT n FROM doubled")).containsExactly("4");
    }
    try (HelperScope third = t.openScope("third", Map.of("db", db))) {
      Db.run(db.dataSource(third), "CREATE TABLE early (id int)");
      assertThat(db.copyIfMigrated(third, MIGRATIONS)).isPresent();
    }
  }
}
