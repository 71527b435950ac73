package alone;

import dev.ensuite.Test;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.postgres.Postgres;
import java.sql.DriverManager;

class PostgresTest {
  Postgres db;

  @Test
  void works(TestScope t) {
    t.check(() -> DriverManager.getConnection(db.jdbcUrl(t)).isValid(5));
  }
}
