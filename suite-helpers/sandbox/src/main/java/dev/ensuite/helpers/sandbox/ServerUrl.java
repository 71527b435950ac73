package dev.ensuite.helpers.sandbox;

import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What a JDBC, R2DBC, Redis or Kafka URL says of its server.
 *
 * @param kind a service's kind, or else the URL's own word for it
 * @param database empty if it has none; for an embedded one, all that follows the kind
 */
record ServerUrl(String text, String kind, String host, int port, String database) {
  private static final Pattern PARTS =
      Pattern.compile(
          "(?s)([\\w.+:-]+?)://(?:[^/?]*@)?(\\[[^]]*]|[^/:,;?]*)(?::(\\d{1,5}))?[^/;?]*/?([^;?]*).*");
  private static final Pattern EMBEDDED =
      Pattern.compile("(?s)(?:jdbc|r2dbc)(?::[\\w-]+)*?:(h2|hsqldb|derby):([^;?]*).*");
  private static final Map<String, String> KINDS =
      Map.of(
          "postgresql", "postgres\\w*|postgis|pgsql|pgvector|timescaledb",
          "mysql", "mysql|mariadb",
          "redis", "rediss?(-sentinel)?");

  /** What Boot makes when it is told nothing, under a random name. */
  static final String UNNAMED = "jdbc:h2:mem:";

  static ServerUrl of(String text) {
    Matcher embedded = EMBEDDED.matcher(text);
    if (embedded.matches()) {
      String name =
          embedded
              .group(2)
              .replaceFirst("^mem:/*", "mem:")
              .replaceFirst("(?<=^mem:)\\p{XDigit}{8}-[-\\p{XDigit}]{27}$", "");
      return new ServerUrl(text, embedded.group(1), "", 0, name);
    }
    Matcher parts = PARTS.matcher(text);
    List<String> schemes = List.of(text.split(":", -1));
    if (!parts.matches()) {
      return new ServerUrl(text, kindOf(schemes), "", 0, "");
    }
    return new ServerUrl(
        text,
        kindOf(List.of(parts.group(1).split(":", -1))),
        parts.group(2).matches("127\\.0\\.0\\.1|\\[::1]") ? "localhost" : parts.group(2),
        parts.group(3) == null ? 0 : Integer.parseInt(parts.group(3)),
        parts.group(4));
  }

  private static String kindOf(List<String> schemes) {
    return KINDS.entrySet().stream()
        .filter(kind -> schemes.stream().anyMatch(scheme -> scheme.matches(kind.getValue())))
        .map(Map.Entry::getKey)
        .findAny()
        .orElseGet(
            () ->
                schemes.stream()
                    .filter(scheme -> !scheme.matches("jdbc.*|r2dbc.*|tc|pool|p6spy"))
                    .findFirst()
                    .orElse(""));
  }

  boolean isSql() {
    return text.matches("(?s)(jdbc|r2dbc).*");
  }

  boolean isEmbedded() {
    return EMBEDDED.matcher(text).matches();
  }

  /** Whether Testcontainers' driver starts a container for it. */
  boolean startsContainer() {
    return text.matches("(?s)(jdbc|r2dbc)(:[\\w-]+)*?:tc:.*");
  }

  /** The same for all URLs of one database. A lane has one Redis and one Kafka. */
  String identity() {
    if (!isSql()) {
      return kind;
    }
    int usual = kind.equals("mysql") ? 3306 : 5432;
    return startsContainer()
        ? text.replaceFirst("(?s)\\?.*", "")
        : kind + " " + host + " " + (port == usual ? 0 : port) + " " + database;
  }

  /** Has no login and no parameter. */
  @Override
  public String toString() {
    if (isEmbedded()) {
      return "the embedded database " + kind + ":" + database;
    }
    return kind + "://" + host + (port == 0 ? "" : ":" + port) + (isSql() ? "/" + database : "");
  }
}
