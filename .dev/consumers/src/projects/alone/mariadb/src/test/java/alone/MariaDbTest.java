package alone;

import java.sql.DriverManager;
import dev.ensuite.helpers.mariadb.MariaDb;
import dev.ensuite.Test;
import dev.ensuite.TestScope;

class MariaDbTest {
  MariaDb db;

  @Test
  void works(TestScope t) {
    t.check(() -> DriverManager.getConnection(db.jdbcUrl(t)).isValid(5));
  }
}
