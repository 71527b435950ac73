package dev.ensuite.helpers.services.spi;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CheckReturnValue;
import java.net.URI;
import java.util.HashMap;
import java.util.Map;

/** Where a server is, and how to log in. Each option returns a new value. */
public final class ServiceAddress {
  private final URI uri;
  private final String user;
  private final String password;
  private final Map<String, String> properties;
  private final Map<String, String> systemProperties;

  private ServiceAddress(
      URI uri,
      String user,
      String password,
      Map<String, String> properties,
      Map<String, String> systemProperties) {
    this.systemProperties = systemProperties;
    this.uri = uri;
    this.user = user;
    this.password = password;
    this.properties = properties;
  }

  /**
   * Returns an address with no login.
   *
   * @param uri as in {@code postgresql://127.0.0.1:5432/shop}
   * @throws IllegalArgumentException if it lacks a scheme, a host or a port, or has a login
   */
  public static ServiceAddress of(String uri) {
    URI parsed = URI.create(uri);
    if (parsed.getUserInfo() != null) {
      throw new IllegalArgumentException("Give a service's login to login(), and not in its URI.");
    }
    if (parsed.getScheme() == null || parsed.getHost() == null || parsed.getPort() < 0) {
      throw new IllegalArgumentException(
          "The address " + Messages.quoted(uri) + " must look like scheme://host:port.");
    }
    return new ServiceAddress(parsed, "", "", Map.of(), Map.of());
  }

  /** Returns an address with this login. */
  @CheckReturnValue
  public ServiceAddress login(String name, String secret) {
    return new ServiceAddress(
        uri,
        requireNonNull(name, "name"),
        requireNonNull(secret, "secret"),
        properties,
        systemProperties);
  }

  /** Returns an address that also gives the application a property, which wins over its own. */
  @CheckReturnValue
  public ServiceAddress property(String key, String value) {
    return new ServiceAddress(uri, user, password, with(properties, key, value), systemProperties);
  }

  /**
   * Returns an address that also gives the application a system property, for a client that reads
   * no other. Each instance's threads see their own value in {@link System#getProperty}.
   */
  @CheckReturnValue
  public ServiceAddress systemProperty(String key, String value) {
    return new ServiceAddress(uri, user, password, properties, with(systemProperties, key, value));
  }

  private static Map<String, String> with(Map<String, String> known, String key, String value) {
    Map<String, String> more = new HashMap<>(known);
    more.put(key, value);
    return Map.copyOf(more);
  }

  /** Returns the scheme, host, port and path, and no login. */
  public URI uri() {
    return uri;
  }

  /** Returns the name to log in with, which is empty if there is none. */
  public String user() {
    return user;
  }

  /** Returns the password of {@link #user}. */
  public String password() {
    return password;
  }

  /** Returns what {@link #property} was given. */
  public Map<String, String> properties() {
    return properties;
  }

  /** Returns what {@link #systemProperty} was given. */
  public Map<String, String> systemProperties() {
    return systemProperties;
  }

  /** Returns the URI, and no secret. */
  @Override
  public String toString() {
    return uri.toString();
  }
}
