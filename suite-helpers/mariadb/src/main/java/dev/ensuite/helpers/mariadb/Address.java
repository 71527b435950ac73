package dev.ensuite.helpers.mariadb;

import java.net.URI;
import java.net.URISyntaxException;

/**
 * Where a scope's database is, in parts, for a driver or program that takes no JDBC URL with
 * credentials. The address, and every connection made through it, ends with its scope.
 *
 * @param host the host's name or number
 * @param port the port
 * @param database the database's name
 * @param user the scope's account. An application may log in with one of its own instead.
 * @param password the password of that account
 * @param jdbcUrl a URL without credentials, so that those given beside it count
 */
public record Address(
    String host, int port, String database, String user, String password, String jdbcUrl) {
  /** Returns a {@code mysql://} URI with the login in it, as other languages' drivers take it. */
  public URI uri() {
    try {
      return new URI("mysql", user + ":" + password, host, port, "/" + database, null, null);
    } catch (URISyntaxException e) {
      throw new IllegalStateException("No URI can name " + this + ".", e);
    }
  }

  /** Returns the host, port and database, and no secret. */
  @Override
  public String toString() {
    return host + ":" + port + "/" + database;
  }
}
