package example.shop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.Test;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.postgres.Postgres;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/** A server set up as in production, and an application's own role. */
class ClerkTest {
  Postgres db =
      new Postgres()
          .setting("wal_level", "logical")
          .locale("en-US")
          .migrate("db/migration")
          .migrate("db/clerk.sql");

  @Test
  void aClerkSeesOnlyCheapProducts(TestScope t) throws SQLException {
    Connection acting = db.dataSource(t, "clerk").getConnection();
    Connection loggedIn = DriverManager.getConnection(db.address(t).jdbcUrl(), "clerk", "till");

    assertThat(column(acting, "SELECT sku FROM products")).containsExactly("tea");
    assertThat(column(loggedIn, "SELECT sku FROM products")).containsExactly("tea");
  }

  @Test
  void theServerHasItsOptions(TestScope t) throws SQLException {
    Connection connection = db.dataSource(t).getConnection();

    assertThat(column(connection, "SHOW wal_level")).containsExactly("logical");
    assertThat(column(connection, "SELECT unnest(ARRAY['Bo', 'al']) ORDER BY 1"))
        .containsExactly("al", "Bo");
  }

  private static List<String> column(Connection connection, String query) throws SQLException {
    List<String> values = new ArrayList<>();
    try (ResultSet rows = connection.createStatement().executeQuery(query)) {
      while (rows.next()) {
        values.add(rows.getString(1));
      }
    }
    return values;
  }
}
