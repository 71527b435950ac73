package dev.ensuite.helpers.mariadb;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.mariadb.internal.sql.Sql;
import dev.ensuite.helpers.services.spi.IsolationContract;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;

class ContractTest extends IsolationContract {
  final MariaDb db = new MariaDb().migrate(Db.ITEMS);

  @Override
  protected Client connect(TestScope t) throws SQLException {
    Connection connection = DriverManager.getConnection(db.jdbcUrl(t));
    return new Client() {
      @Override
      public void add(String item) throws SQLException {
        Sql.run(connection, "INSERT INTO items (name) VALUES ('" + item + "')");
      }

      @Override
      public List<String> items() throws SQLException {
        return Sql.list(connection, "SELECT name FROM items");
      }
    };
  }
}
