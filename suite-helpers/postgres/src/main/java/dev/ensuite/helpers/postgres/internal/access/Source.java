package dev.ensuite.helpers.postgres.internal.access;

import dev.ensuite.helpers.postgres.internal.sql.SqlRunner;
import java.io.PrintWriter;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Map;
import java.util.logging.Logger;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** A lease, as JDBC code takes it. */
final class Source implements DataSource, SqlRunner.Connector {
  private final Lease lease;
  private final Map<String, String> login;
  private volatile int loginTimeout;

  /** {@code login} is empty for the superuser. */
  Source(Lease lease, Map<String, String> login) {
    this.lease = lease;
    this.login = login;
  }

  @Override
  public Connection getConnection() throws SQLException {
    return lease.connect(login);
  }

  @Override
  public Connection connect(Map<String, String> properties) throws SQLException {
    return lease.connect(properties);
  }

  /** For a role that a migration has made, as in a test of grants or row security. */
  @Override
  public Connection getConnection(String user, String password) throws SQLException {
    return lease.connect(Map.of("user", user, "password", password));
  }

  @Override
  public @Nullable PrintWriter getLogWriter() {
    return null;
  }

  @Override
  public void setLogWriter(@Nullable PrintWriter ignored) {}

  @Override
  public void setLoginTimeout(int seconds) {
    loginTimeout = seconds;
  }

  @Override
  public int getLoginTimeout() {
    return loginTimeout;
  }

  @Override
  public Logger getParentLogger() {
    return Logger.getLogger("org.postgresql");
  }

  @Override
  public <T> T unwrap(Class<T> type) throws SQLException {
    if (!isWrapperFor(type)) {
      throw new SQLException("This data source is no " + type.getName());
    }
    return type.cast(this);
  }

  @Override
  public boolean isWrapperFor(Class<?> type) {
    return type.isInstance(this);
  }

  @Override
  public String toString() {
    return "the database of " + lease.owner;
  }
}
