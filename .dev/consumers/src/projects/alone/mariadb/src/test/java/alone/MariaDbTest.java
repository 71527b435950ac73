package alone;

import dev.ensuite.Test;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.mariadb.MariaDb;
import java.sql.DriverManager;

class MariaDbTest {
  MariaDb db;

  @Test
  void works(TestScope t) {
    t.check(() -> DriverManager.getConnection(db.jdbcUrl(t)).isValid(5));
  }
}
