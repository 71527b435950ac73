package example.h2;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.services.spi.IsolationContract;
import java.sql.Connection;
import java.sql.DriverManager;
import java.util.List;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;

class H2ContractTest extends IsolationContract {
  H2 h2;

  @Override
  protected Client connect(TestScope t) throws Exception {
    Connection connection = DriverManager.getConnection(h2.jdbcUrl(t));
    JdbcTemplate jdbc = new JdbcTemplate(new SingleConnectionDataSource(connection, true));
    jdbc.execute("CREATE TABLE IF NOT EXISTS items (name text)");
    return new Client() {
      @Override
      public void add(String item) {
        jdbc.update("INSERT INTO items VALUES (?)", item);
      }

      @Override
      public List<String> items() {
        return jdbc.queryForList("SELECT name FROM items", String.class);
      }
    };
  }
}
