package dev.ensuite.helpers.mariadb.internal.copies;

import dev.ensuite.helpers.mariadb.internal.server.ServerUrl;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import javax.sql.DataSource;

/** A lease, as JDBC code takes it. */
final class Source {
  @FunctionalInterface
  interface Opener {
    Connection open(ServerUrl as) throws SQLException;
  }

  private Source() {}

  /** It has no log and no time limit of its own, and ignores both. */
  static DataSource of(String description, ServerUrl login, Opener opener) {
    return (DataSource)
        Proxy.newProxyInstance(
            Source.class.getClassLoader(),
            new Class<?>[] {DataSource.class},
            (self, method, arguments) ->
                switch (method.getName()) {
                  case "getConnection" ->
                      opener.open(
                          arguments == null
                              ? login
                              : login.as((String) arguments[0], (String) arguments[1]));
                  case "isWrapperFor" -> ((Class<?>) arguments[0]).isInstance(self);
                  case "unwrap" -> {
                    if (!((Class<?>) arguments[0]).isInstance(self)) {
                      throw new SQLException("This data source is no " + arguments[0]);
                    }
                    yield self;
                  }
                  case "getLoginTimeout" -> 0;
                  case "getLogWriter", "setLogWriter", "setLoginTimeout" -> null;
                  case "equals" -> self == arguments[0];
                  case "hashCode" -> System.identityHashCode(self);
                  case "toString" -> description;
                  default -> throw new SQLFeatureNotSupportedException(method.getName());
                });
  }
}
