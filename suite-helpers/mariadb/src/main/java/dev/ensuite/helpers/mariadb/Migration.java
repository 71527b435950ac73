package dev.ensuite.helpers.mariadb;

import javax.sql.DataSource;

/** Code that prepares a new database, such as a call of Flyway or Liquibase. */
@FunctionalInterface
public interface Migration {
  /** Migrates the database. The source, and every connection from it, ends with this call. */
  void migrate(DataSource source) throws Exception;
}
