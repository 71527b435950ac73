package servers;

import static org.assertj.core.api.Assertions.assertThat;

import com.zaxxer.hikari.HikariDataSource;
import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.postgres.Postgres;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import javax.sql.DataSource;

/** Needs Java 21 or later, and is compiled for 17. */
class VirtualThreadsTest {
  Postgres db;

  private static String value(DataSource source, String sql) throws SQLException {
    try (Connection connection = source.getConnection();
        ResultSet row = connection.createStatement().executeQuery(sql)) {
      row.next();
      return row.getString(1);
    }
  }

  @Test
  void whatOneSetsOnANewConnectionIsUndone(TestGroup t) throws Exception {
    HikariDataSource pool = t.manage(new HikariDataSource());
    pool.setJdbcUrl(db.jdbcUrl(t));
    pool.setMaximumPoolSize(1);
    pool.setConnectionInitSql("SET app.region = 'north'");
    ExecutorService threads =
        (ExecutorService) Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null);
    t.run(
        "sets",
        s ->
            threads.submit(() -> value(pool, "SELECT set_config('app.tenant', 'a', false)")).get());
    assertThat(
            value(
                pool,
                "SELECT concat(current_setting('app.region'), current_setting('app.tenant',"
                    + " true))"))
        .isEqualTo("north");
  }

  @Test
  void anOldDriversConnectionCanBeLeftOpen(TestScope t) throws SQLException {
    assertThat(db.dataSource(t).getConnection().getMetaData().getDriverVersion())
        .startsWith("42.5");
  }
}
