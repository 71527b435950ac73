package dev.ensuite.helpers.sandbox;

import dev.ensuite.helpers.services.spi.Actions;
import dev.ensuite.helpers.services.spi.Addressable;
import dev.ensuite.helpers.services.spi.ServiceAddress;
import java.net.URI;
import java.net.URL;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.sql.DriverManager;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A lane's SQL services, and which of them stands in for a URL. */
final class Databases {
  // With any wrapping drivers, such as jdbc:p6spy:postgresql: and r2dbc:pool:mysql:.
  private static final Pattern URL =
      Pattern.compile("(?:jdbc|r2dbc)[\\w-]*((?::[\\w.+-]+)+?):(?://|[^:]*$|mem:|file:|tcp:|@).*");
  private static final String EMBEDDED = "h2|hsqldb|derby";
  private static final Map<String, String> VENDORS =
      Map.of(
          "postgresql",
          "postgres\\w*|postgis|pgsql|pgvector|timescaledb",
          "mysql",
          "mysql|mariadb");

  /** One service, at the lane's address. {@code jdbcUrl} has the login. */
  record Database(SandboxService service, ServiceAddress address, String jdbcUrl) {
    Addressable.Sql helper() {
      return (Addressable.Sql) service.helper();
    }

    /** Keeps the parameters that say how connections behave. */
    String urlLike(@Nullable String configured) {
      StringBuilder url = new StringBuilder(jdbcUrl);
      // MariaDB's driver takes a value as it is written.
      PoolSettings.parametersOf(VENDORS.containsKey(service.kind()) ? configured : null)
          .forEach(
              (key, value) ->
                  url.append(url.indexOf("?") < 0 ? '?' : '&')
                      .append(key)
                      .append('=')
                      .append(
                          jdbcUrl.startsWith("jdbc:mariadb:")
                              ? value
                              : URLEncoder.encode(value, StandardCharsets.UTF_8)));
      return url.toString();
    }

    String name() {
      return address.uri().getPath().replaceFirst("/", "");
    }

    String driver() {
      return Actions.unchecked(
          "No JDBC driver takes the URL of the " + service.kind() + " service",
          () -> DriverManager.getDriver(jdbcUrl).getClass().getName());
    }

    boolean isAt(@Nullable String url) {
      return url != null && url.startsWith(jdbcUrl.replaceFirst("[?;].*", ""));
    }

    Map<String, String> describe(@Nullable String configured) {
      URI at = address.uri();
      boolean viaMySql =
          String.valueOf(configured).matches("r2dbc.*:mysql:.*") && service.kind().equals("mysql");
      return Map.of(
          "kind",
          service.kind(),
          "url",
          urlLike(configured),
          "r2dbc",
          service.kind().equals("h2")
              ? "r2dbc:h2:mem:///" + name()
              : "r2dbc:"
                  + (viaMySql ? "mysql" : jdbcUrl.split(":", -1)[1])
                  + "://"
                  + userInfo(address)
                  + at.getAuthority()
                  + at.getPath(),
          "name",
          name(),
          "user",
          address.user(),
          "password",
          address.password(),
          "driver",
          driver(),
          "dialect",
          address.properties().getOrDefault("ensuite.mysql-dialect", ""));
    }
  }

  private final List<Database> all = new CopyOnWriteArrayList<>();
  private final Inference inference;

  Databases(Inference inference) {
    this.inference = inference;
  }

  void add(SandboxService service, ServiceAddress address, String jdbcUrl) {
    all.add(new Database(service, address, jdbcUrl));
  }

  boolean isOurs(String url) {
    return all.stream()
        .anyMatch(
            database ->
                database.isAt(url)
                    || (url.startsWith("r2dbc:")
                        && url.endsWith(database.address.uri().getPort() + "/" + database.name())));
  }

  Optional<Database> at(@Nullable String url) {
    return all.stream().filter(database -> database.isAt(url)).findFirst();
  }

  static String userInfo(ServiceAddress at) {
    UnaryOperator<String> encoded =
        text -> URLEncoder.encode(text, StandardCharsets.UTF_8).replace("+", "%20");
    return at.password().isEmpty()
        ? ""
        : encoded.apply(at.user()) + ":" + encoded.apply(at.password()) + "@";
  }

  /** Those in the JDBC URLs, which name a server on another machine itself. */
  Set<Integer> ports() {
    Set<Integer> ports = new HashSet<>();
    for (Database database : all) {
      Pattern.compile(":(\\d+)[/,?;]")
          .matcher(database.jdbcUrl)
          .results()
          .forEach(port -> ports.add(Integer.valueOf(port.group(1))));
    }
    return ports;
  }

  static boolean isUrl(String text) {
    return URL.matcher(text).matches();
  }

  /** Any fits a URL that is not known, or that of an embedded database. */
  List<Database> fitting(@Nullable String url) {
    Optional<SandboxService> inferred = url == null ? null : inference.serviceFor(url);
    if (inferred != null) {
      return all.stream().filter(each -> inferred.equals(Optional.of(each.service))).toList();
    }
    List<Database> exact =
        all.stream().filter(each -> each.isAt(url) && each.service.name().isEmpty()).toList();
    if (!exact.isEmpty()) {
      return exact;
    }
    Matcher parts = URL.matcher(String.valueOf(url));
    List<String> schemes = parts.matches() ? List.of(parts.group(1).split(":", -1)) : List.of();
    return all.stream()
        .filter(
            database -> {
              String kind = database.service.kind();
              String vendors = EMBEDDED + "|" + VENDORS.getOrDefault(kind, Pattern.quote(kind));
              return url == null || schemes.stream().anyMatch(scheme -> scheme.matches(vendors));
            })
        .toList();
  }

  private static Optional<Database> named(List<Database> databases, String user) {
    return SandboxService.pick(databases.stream().map(Database::service).toList(), user)
        .flatMap(
            service -> databases.stream().filter(each -> each.service.equals(service)).findAny());
  }

  Optional<Database> forProperty(@Nullable String url, String key) {
    List<Database> fitting = fitting(url);
    return named(fitting, key).or(() -> fitting.stream().findFirst());
  }

  /** Of several, a data source must say which is its own. The framework's own is the first's. */
  Database forDataSource(@Nullable String url, String name) {
    List<Database> fitting = fitting(url);
    return named(fitting, name)
        .or(
            () ->
                fitting.stream()
                    .filter(each -> name.equals("dataSource") && each.isAt(url))
                    .findFirst())
        .orElseThrow(
            () ->
                new IllegalStateException(
                    "The data source '"
                        + name
                        + "' has none of the names of the sandbox's database fields, "
                        + fitting.stream().map(each -> each.service.name()).toList()
                        + ". Name a field after each data source."));
  }
}
