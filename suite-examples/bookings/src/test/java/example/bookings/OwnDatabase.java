package example.bookings;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.postgres.Postgres;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Objects;
import javax.sql.DataSource;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.jdbc.datasource.DelegatingDataSource;

class OwnDatabase implements BeanPostProcessor {
  private static final ThreadLocal<DataSource> OWN = new ThreadLocal<>();

  /** Points the application's beans at t's database, for calls on this thread. */
  static void use(TestScope t, Postgres db) {
    DataSource outer = OWN.get();
    OWN.set(db.dataSource(t));
    t.cleanup(() -> OWN.set(outer));
  }

  @Override
  public Object postProcessAfterInitialization(Object bean, String name) {
    return bean instanceof DataSource pool
        ? new DelegatingDataSource(pool) {
          @Override
          public Connection getConnection() throws SQLException {
            return Objects.requireNonNullElse(OWN.get(), pool).getConnection();
          }
        }
        : bean;
  }
}
