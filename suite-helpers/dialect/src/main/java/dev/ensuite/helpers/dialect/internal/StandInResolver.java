package dev.ensuite.helpers.dialect.internal;

import org.hibernate.dialect.Dialect;
import org.hibernate.dialect.MySQLDialect;
import org.hibernate.engine.jdbc.dialect.spi.DialectResolutionInfo;
import org.hibernate.engine.jdbc.dialect.spi.DialectResolver;
import org.jspecify.annotations.Nullable;

/** Hibernate asks this first. By itself, it takes each of the two servers for its driver's own. */
public final class StandInResolver implements DialectResolver {
  private static final long serialVersionUID = 1;

  @Override
  public @Nullable Dialect resolveDialect(DialectResolutionInfo server) {
    try {
      boolean mariaDb = String.valueOf(server.getDatabaseVersion()).contains("MariaDB");
      boolean itsDriver = String.valueOf(server.getDriverName()).startsWith("MariaDB");
      if (!"MySQL".equals(server.getDatabaseName()) || mariaDb == itsDriver) {
        return null;
      }
      return mariaDb ? new StandInDialect() : new MySQLDialect(server);
    } catch (LinkageError beforeHibernate6) {
      return null;
    }
  }
}
