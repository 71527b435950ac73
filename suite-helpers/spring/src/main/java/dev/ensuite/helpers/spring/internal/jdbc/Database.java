package dev.ensuite.helpers.spring.internal.jdbc;

import dev.ensuite.Helper;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.mariadb.MariaDb;
import dev.ensuite.helpers.postgres.Address;
import dev.ensuite.helpers.postgres.Postgres;
import javax.sql.DataSource;

/** A database field. A project may have only one of the helpers, so each has a class to itself. */
interface Database {
  /** {@code place} is the host, the port and the database's name. */
  record Login(String scheme, String place, String user, String password) {
    boolean isPostgres() {
      return scheme.equals("postgresql");
    }

    String driver() {
      return scheme.equals("mysql")
          ? "com.mysql.cj.jdbc.Driver"
          : isPostgres() ? "org.postgresql.Driver" : "org.mariadb.jdbc.Driver";
    }
  }

  static Database of(Helper helper) {
    return helper.getClass().getSimpleName().equals("Postgres")
        ? new OfPostgres((Postgres) helper)
        : new OfMariaDb((MariaDb) helper);
  }

  boolean replaces(String url);

  DataSource dataSource(TestScope t);

  String jdbcUrl(TestScope t);

  Login login(TestScope t);

  record OfPostgres(Postgres helper) implements Database {
    @Override
    public boolean replaces(String url) {
      return url.matches("jdbc:(tc:)?(postgres|postgis).*");
    }

    @Override
    public DataSource dataSource(TestScope t) {
      return helper.dataSource(t);
    }

    @Override
    public String jdbcUrl(TestScope t) {
      return helper.jdbcUrl(t);
    }

    @Override
    public Login login(TestScope t) {
      Address at = helper.address(t);
      return new Login("postgresql", at.toString(), at.user(), at.password());
    }
  }

  record OfMariaDb(MariaDb helper) implements Database {
    @Override
    public boolean replaces(String url) {
      return url.matches("jdbc:(tc:)?(mysql|mariadb).*");
    }

    @Override
    public DataSource dataSource(TestScope t) {
      return helper.dataSource(t);
    }

    @Override
    public String jdbcUrl(TestScope t) {
      return helper.jdbcUrl(t);
    }

    @Override
    public Login login(TestScope t) {
      var at = helper.address(t);
      return new Login(at.jdbcUrl().split(":", -1)[1], at.toString(), at.user(), at.password());
    }
  }
}
