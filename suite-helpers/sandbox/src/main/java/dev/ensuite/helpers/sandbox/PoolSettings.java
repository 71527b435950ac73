package dev.ensuite.helpers.sandbox;

import dev.ensuite.helpers.services.spi.Actions;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.DriverManager;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * What an application's pool does to its connections, by the names of HikariCP, Tomcat and DBCP.
 *
 * @param driver the driver's properties
 * @param statements what runs on each new connection
 */
record PoolSettings(
    boolean autoCommit,
    boolean readOnly,
    @Nullable Integer isolation,
    Map<String, String> driver,
    List<String> statements,
    int size,
    long waitMillis) {

  // These say how to reach another server, or only tune the way there.
  private static final Pattern NOT_FOR_US =
      Pattern.compile(
          "(?i)user|password|ssl.*|gss.*|channelBinding|socketFactory.*|cloudSql.*|targetServerType|serverNames|portNumbers|loadBalanceHosts"
              + "|tcpKeepAlive|(connect|login)Timeout|logger.*|TC_.*|.*PrepStmt.*|serverName|portNumber|databaseName|url"
              + "|(use|require)SSL|verifyServerCertificate|serverSslCert|(trust|client)Certificate.*|createDatabaseIfNotExist|useInformationSchema|allowPublicKeyRetrieval");

  static boolean takesUrl(DataSource pool) {
    return Stream.of("setJdbcUrl", "setUrl", "setURL")
        .anyMatch(setter -> Reflect.method(pool.getClass(), setter, "").isPresent());
  }

  /** A pool that has a data source inside it takes its connections from that, whatever its URL. */
  static @Nullable String urlOf(DataSource pool) {
    return read(pool, "dataSource").orElse(null) instanceof DataSource inner
        ? urlOf(inner)
        : read(pool, "jdbcUrl", "url", "URL").map(String::valueOf).orElse(null);
  }

  static PoolSettings of(DataSource bean, boolean postgres) {
    String url = urlOf(bean);
    Map<String, String> driver = new TreeMap<>();
    if (read(bean, "dataSourceProperties", "connectionProperties").orElse(null)
        instanceof Map<?, ?> given) {
      given.forEach((key, value) -> driver.put(key.toString(), String.valueOf(value)));
    }
    driver.keySet().removeIf(NOT_FOR_US.asMatchPredicate());
    driver.putAll(parametersOf(url));
    List<String> statements = new ArrayList<>();
    // As statements, these need no new connection for each test.
    Optional.ofNullable(driver.remove("currentSchema"))
        .ifPresent(path -> statements.add(set("search_path", path)));
    Optional.ofNullable(driver.remove("ApplicationName"))
        .ifPresent(name -> statements.add(set("application_name", name)));
    read(bean, "schema", "defaultSchema")
        .filter(any -> postgres)
        .ifPresent(
            schema ->
                statements.add(
                    set("search_path", '"' + schema.toString().replace("\"", "\"\"") + '"')));
    Object init =
        read(bean, "connectionInitSql", "initSQL", "connectionInitSqls").orElse(List.of());
    (init instanceof List<?> several ? several : List.of(init))
        .forEach(sql -> statements.add(sql.toString()));
    return new PoolSettings(
        (Boolean) read(bean, "autoCommit", "defaultAutoCommit").orElse(true),
        (Boolean) read(bean, "readOnly", "defaultReadOnly").orElse(false),
        read(bean, "transactionIsolation", "defaultTransactionIsolation")
            .map(PoolSettings::isolation)
            .filter(level -> level > 0)
            .orElse(null),
        driver,
        statements,
        positive(read(bean, "maximumPoolSize", "maxActive", "maxTotal"), 10).intValue(),
        positive(read(bean, "connectionTimeout"), 30_000).longValue());
  }

  static String text(DataSource pool, String... names) {
    return read(pool, names).map(String::valueOf).orElse("");
  }

  private static Number positive(Optional<Object> value, int otherwise) {
    return value.orElse(null) instanceof Number number && number.longValue() > 0
        ? number
        : (Number) otherwise;
  }

  private static String set(String setting, String value) {
    return "SELECT set_config('"
        + setting
        + "', E'"
        + value.replace("\\", "\\\\").replace("'", "''")
        + "', false)";
  }

  private static int isolation(Object level) {
    return switch (level.toString().replace("TRANSACTION_", "")) {
      case "READ_UNCOMMITTED", "1" -> Connection.TRANSACTION_READ_UNCOMMITTED;
      case "READ_COMMITTED", "2" -> Connection.TRANSACTION_READ_COMMITTED;
      case "REPEATABLE_READ", "4" -> Connection.TRANSACTION_REPEATABLE_READ;
      case "SERIALIZABLE", "8" -> Connection.TRANSACTION_SERIALIZABLE;
      default -> -1;
    };
  }

  /** Returns the first of these properties that the pool has, and that has a value. */
  private static Optional<Object> read(DataSource pool, String... names) {
    return Stream.of(names)
        .flatMap(name -> Stream.of("get" + capital(name), "is" + capital(name)))
        .filter(getter -> Reflect.method(pool.getClass(), getter).isPresent())
        .map(getter -> Reflect.call(pool, getter))
        .filter(value -> value != pool)
        .findFirst();
  }

  private static void write(DataSource pool, @Nullable Object value, String... names) {
    for (String name : names) {
      if (Reflect.method(pool.getClass(), "set" + capital(name), value).isPresent()) {
        Reflect.call(pool, "set" + capital(name), value);
      }
    }
  }

  private static String capital(String name) {
    return Character.toUpperCase(name.charAt(0)) + name.substring(1);
  }

  /** Returns the parameters of a URL that say how its connections behave. */
  static Map<String, String> parametersOf(@Nullable String url) {
    Map<String, String> parameters = new TreeMap<>();
    if (url != null && url.matches("jdbc[^/]*:(postg|mysql|mariadb).*\\?.*")) {
      for (String pair : url.substring(url.indexOf('?') + 1).split("&", -1)) {
        String[] parts = pair.split("=", 2);
        if (parts.length == 2 && !NOT_FOR_US.matcher(parts[0]).matches()) {
          parameters.put(
              parts[0],
              url.contains("mariadb:")
                  ? parts[1]
                  : URLDecoder.decode(parts[1], StandardCharsets.UTF_8));
        }
      }
    }
    return parameters;
  }

  /** Gives a pool our address and login, and takes away whatever else says where to connect. */
  static void repoint(DataSource pool, Databases.Database to, @Nullable String url, String name) {
    if (read(pool, "running").orElse(false).equals(true)) {
      if (!to.isAt(url)) {
        throw Rewiring.cannotMove(name, to.service().kind());
      }
      return;
    }
    write(pool, null, "dataSource", "dataSourceClassName", "dataSourceJNDI");
    write(pool, to.urlLike(url), "jdbcUrl", "url", "URL");
    write(pool, to.address().user(), "username", "user");
    write(pool, to.address().password(), "password");
    write(pool, to.driver(), "driverClassName");
    write(
        pool,
        Actions.unchecked("No driver", () -> DriverManager.getDriver(to.jdbcUrl())),
        "driver");
    if (read(pool, "dataSourceProperties", "connectionProperties").orElse(null)
        instanceof Properties given) {
      given.keySet().removeIf(key -> NOT_FOR_US.matcher(key.toString()).matches());
    }
  }
}
