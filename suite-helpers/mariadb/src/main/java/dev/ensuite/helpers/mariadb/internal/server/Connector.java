package dev.ensuite.helpers.mariadb.internal.server;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.mariadb.internal.sql.Sql;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.SQLException;
import java.util.Properties;

/** The two JDBC drivers. */
public enum Connector {
  MARIADB("org.mariadb.jdbc.Driver"),
  MYSQL("com.mysql.cj.jdbc.Driver");

  public static final String SETTING = "ensuite.mariadb.driver";

  private final String className;

  Connector(String className) {
    this.className = className;
  }

  /** We bring MariaDB's, so MySQL's is there only if the application has chosen it. */
  static Connector forUsers(TestScope run) {
    String chosen = run.config(SETTING).orElse("").strip();
    if (!chosen.matches("mariadb|mysql|")) {
      throw new IllegalArgumentException(
          "The setting " + SETTING + " is '" + chosen + "'. It accepts mariadb or mysql.");
    }
    return chosen.equals("mysql") || (chosen.isEmpty() && MYSQL.isPresent()) ? MYSQL : MARIADB;
  }

  public static Connector forUs() {
    return MARIADB.isPresent() ? MARIADB : MYSQL;
  }

  private boolean isPresent() {
    return Connector.class.getClassLoader().getResource(className.replace('.', '/') + ".class")
        != null;
  }

  /** Returns the id by which the server knows a connection of this driver. */
  public String sessionId(Connection connection) throws SQLException {
    try {
      return connection
          .getClass()
          .getMethod(this == MARIADB ? "getThreadId" : "getId")
          .invoke(connection)
          .toString();
    } catch (ReflectiveOperationException anotherVersion) {
      return Sql.list(connection, "SELECT CONNECTION_ID()").get(0);
    }
  }

  Connection connect(String url, Properties properties) throws SQLException {
    try {
      return Class.forName(className)
          .asSubclass(Driver.class)
          .getConstructor()
          .newInstance()
          .connect(url, properties);
    } catch (ReflectiveOperationException e) {
      throw new SQLException(
          "The class path has no " + className + ". Add that driver, or change " + SETTING + ".",
          e);
    }
  }
}
