package dev.ensuite.helpers.postgres.internal.install;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Where a server is and how to log in as its superuser.
 *
 * @param parameters the URL's other parameters, still encoded
 */
public record ServerUrl(
    String hosts, String database, String user, String password, List<String> parameters) {
  public static final String SETTING = "ensuite.postgres.url";
  static final String LOOPBACK = "127.0.0.1";
  private static final Pattern FORM =
      Pattern.compile("jdbc:postgresql://([^/?@]+)(?:/([^?]*))?(?:\\?(.*))?");
  private static final Pattern NOT_PLAIN =
      Pattern.compile(
          "^(ssl(=true)?$|sslmode=(require|verify)|gssEncMode=require|channelBinding=require|socketFactory=)");
  private static final int DEFAULT_PORT = 5432;
  private static final Set<String> OURS =
      Set.of(
          "user",
          "password",
          "ApplicationName",
          "options",
          "preferQueryMode",
          "prepareThreshold",
          "readOnly",
          "autosave",
          "currentSchema");

  /** The message of a refusal leaves the URL out, as it may hold a password. */
  public static ServerUrl parse(String url) {
    Matcher parts = FORM.matcher(url.strip());
    Map<String, String> ours = new HashMap<>();
    List<String> others = new ArrayList<>();
    if (parts.matches() && parts.group(3) != null) {
      for (String parameter : parts.group(3).split("&", -1)) {
        String[] pair = parameter.split("=", 2);
        if (OURS.contains(pair[0])) {
          ours.put(pair[0], pair.length == 2 ? decode(pair[1]) : "");
        } else if (!parameter.isEmpty()) {
          others.add(parameter);
        }
      }
    }
    String user = ours.get("user");
    if (user == null) {
      throw new IllegalArgumentException(
          "The setting "
              + SETTING
              + " accepts jdbc:postgresql://HOST:PORT/DATABASE?user=USER&password=PASSWORD.");
    }
    String database =
        parts.group(2) == null || parts.group(2).isEmpty() ? "postgres" : parts.group(2);
    return new ServerUrl(parts.group(1), database, user, ours.getOrDefault("password", ""), others);
  }

  private static String decode(String text) {
    if (!text.matches("(?:[^%]|%\\p{XDigit}{2})*")) {
      throw new IllegalArgumentException(
          "A value in " + SETTING + " has a bare %. Write it as %25.");
    }
    return URLDecoder.decode(text, UTF_8);
  }

  /** The same server through a relay, which is never encrypted. */
  public ServerUrl via(int port) {
    return new ServerUrl(LOOPBACK + ":" + port, database, user, password, parameters);
  }

  public ServerUrl withPassword(String other) {
    return new ServerUrl(hosts, database, user, other, parameters);
  }

  /** The first host, as a URL has it. */
  public String host() {
    return hosts.replaceFirst(",.*", "").replaceFirst(":\\d+$", "");
  }

  public int port() {
    String rest = hosts.replaceFirst(",.*", "").substring(host().length());
    return rest.isEmpty() ? DEFAULT_PORT : Integer.parseInt(rest.substring(1));
  }

  /** Whether it names one host, and asks for nothing that a plain socket lacks. */
  public boolean allowsRelay() {
    return !hosts.contains(",") && parameters.stream().noneMatch(NOT_PLAIN.asPredicate());
  }

  public String url(String name) {
    String query = String.join("&", parameters);
    return "jdbc:postgresql://" + hosts + "/" + name + (query.isEmpty() ? "" : "?" + query);
  }

  public Connection connect(String name, Map<String, String> settings) throws SQLException {
    Properties properties = new Properties();
    properties.setProperty("user", user);
    properties.setProperty("password", password);
    // The driver then sends its settings at start-up, where DISCARD ALL keeps them.
    properties.setProperty("assumeMinServerVersion", "14");
    properties.putAll(settings);
    return new org.postgresql.Driver().connect(url(name), properties);
  }

  @Override
  public String toString() {
    return hosts;
  }
}
