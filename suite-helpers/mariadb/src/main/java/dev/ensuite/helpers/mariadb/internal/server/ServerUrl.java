package dev.ensuite.helpers.mariadb.internal.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Where a database is, who logs in to it, and with which driver. */
public record ServerUrl(
    Connector driver,
    String host,
    int port,
    String database,
    String user,
    String password,
    List<String> parameters) {
  public static final String SETTING = "ensuite.mariadb.url";
  public static final String LOOPBACK = "127.0.0.1";

  private static final Pattern FORM =
      Pattern.compile(
          "(?:jdbc:)?(?:mariadb|mysql)://(?:([^:@/?]*)(?::([^/?]*))?@)?([\\w.-]+|\\[[\\p{XDigit}:]+])(?::(\\d{1,5}))?(?:/[^?]*)?(?:\\?(.*))?");

  static ServerUrl parse(String url) {
    Matcher parts = FORM.matcher(url.strip());
    if (!parts.matches()) {
      throw new IllegalArgumentException(
          "The setting "
              + SETTING
              + " is not the URL of one server, as in"
              + " jdbc:mariadb://localhost:3306/?user=root&password=secret.");
    }
    Map<String, String> login =
        new HashMap<>(
            Map.of(
                "user",
                requireNonNullElse(parts.group(1), "root"),
                "password",
                requireNonNullElse(parts.group(2), "")));
    List<String> parameters = new ArrayList<>();
    for (String parameter : requireNonNullElse(parts.group(5), "").split("&", -1)) {
      String[] pair = parameter.split("=", 2);
      if (pair.length == 2 && login.containsKey(pair[0])) {
        login.put(pair[0], pair[1]);
      } else if (!parameter.isEmpty()) {
        parameters.add(parameter);
      }
    }
    // MySQL's driver decodes a URL, and MariaDB's takes it as it is.
    if (!url.strip().startsWith("jdbc:mariadb:")) {
      login.replaceAll((key, value) -> URLDecoder.decode(value.replace("+", "%2B"), UTF_8));
    }
    return new ServerUrl(
        Connector.forUs(),
        parts.group(3),
        Integer.parseInt(requireNonNullElse(parts.group(4), "3306")),
        "",
        requireNonNull(login.get("user")),
        requireNonNull(login.get("password")),
        parameters);
  }

  public ServerUrl in(String other) {
    return new ServerUrl(driver, host, port, other, user, password, parameters);
  }

  public ServerUrl as(String name, String secret) {
    return new ServerUrl(driver, host, port, database, name, secret, parameters);
  }

  public ServerUrl via(int loopbackPort) {
    return new ServerUrl(driver, LOOPBACK, loopbackPort, database, user, password, parameters);
  }

  /** A parameter that is there already stays as it is. */
  public ServerUrl with(String parameter) {
    String start = parameter.substring(0, parameter.indexOf('=') + 1);
    return parameters.stream().anyMatch(known -> known.startsWith(start))
        ? this
        : new ServerUrl(
            driver,
            host,
            port,
            database,
            user,
            password,
            Stream.concat(parameters.stream(), Stream.of(parameter)).toList());
  }

  public ServerUrl by(Connector other) {
    return new ServerUrl(other, host, port, database, user, password, parameters);
  }

  public InetSocketAddress socket() {
    return new InetSocketAddress(host, port);
  }

  public boolean isLocal() {
    InetSocketAddress socket = socket();
    return !socket.isUnresolved() && socket.getAddress().isLoopbackAddress();
  }

  /** Without credentials. */
  public String jdbcUrl() {
    return "jdbc:"
        + driver.name().toLowerCase(Locale.ROOT)
        + "://"
        + this
        + (parameters.isEmpty() ? "" : "?" + String.join("&", parameters));
  }

  public Connection connect() throws SQLException {
    Properties login = new Properties();
    login.putAll(Map.of("user", user, "password", password));
    return driver.connect(jdbcUrl(), login);
  }

  @Override
  public String toString() {
    return host + ":" + port + "/" + database;
  }
}
