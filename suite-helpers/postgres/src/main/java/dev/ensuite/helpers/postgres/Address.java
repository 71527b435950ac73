package dev.ensuite.helpers.postgres;

import java.net.URI;
import java.net.URISyntaxException;

/**
 * Where a scope's database is, in parts, for a driver or program that takes no JDBC URL with
 * credentials. The address, and every connection made through it, ends with its scope.
 */
public final class Address {
  private final String host;
  private final int port;
  private final String database;
  private final String user;
  private final String password;
  private final String jdbcUrl;

  Address(String host, int port, String database, String user, String password, String jdbcUrl) {
    this.host = host;
    this.port = port;
    this.database = database;
    this.user = user;
    this.password = password;
    this.jdbcUrl = jdbcUrl;
  }

  /** Returns the host's name or number. */
  public String host() {
    return host;
  }

  /** Returns the port. */
  public int port() {
    return port;
  }

  /** Returns the database's name. */
  public String database() {
    return database;
  }

  /** Returns the scope's superuser. An application may log in as a role of its own instead. */
  public String user() {
    return user;
  }

  /** Returns the password of {@link #user}. */
  public String password() {
    return password;
  }

  /** Returns a URL without credentials, so that those given beside it count. */
  public String jdbcUrl() {
    return jdbcUrl;
  }

  /**
   * Returns a {@code postgres://} URI with the login in it, as other languages' drivers take it.
   */
  public URI uri() {
    try {
      return new URI("postgres", user + ":" + password, host, port, "/" + database, null, null);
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
