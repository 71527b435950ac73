package dev.ensuite.helpers.spring.internal.jdbc;

import dev.ensuite.helpers.spring.internal.Reflect;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanWrapper;
import org.springframework.beans.BeanWrapperImpl;
import org.springframework.beans.BeansException;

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
    int minimumIdle,
    long waitMillis) {

  // These say how to reach another server, or only tune the way there.
  private static final Pattern NOT_FOR_US =
      Pattern.compile(
          "(?i)user|password|ssl.*|gss.*|channelBinding|socketFactory.*|cloudSql.*|targetServerType|loadBalanceHosts"
              + "|tcpKeepAlive|(connect|login)Timeout|logger.*|TC_.*|.*PrepStmt.*|serverName|portNumber|databaseName|url"
              + "|(use|require)SSL|verifyServerCertificate|serverSslCert|(trust|client)Certificate.*|createDatabaseIfNotExist|useInformationSchema|allowPublicKeyRetrieval");

  static @Nullable String urlOf(DataSource pool) {
    return read(new BeanWrapperImpl(pool), "jdbcUrl", "url").map(String::valueOf).orElse(null);
  }

  static PoolSettings of(DataSource pool, boolean postgres) {
    BeanWrapper bean = new BeanWrapperImpl(pool);
    String url = urlOf(pool);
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
        positive(read(bean, "minimumIdle"), 0).intValue(),
        positive(read(bean, "connectionTimeout"), 30_000).longValue());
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

  private static Optional<Object> read(BeanWrapper bean, String... names) {
    return Stream.of(names)
        .filter(bean::isReadableProperty)
        .flatMap(name -> Stream.ofNullable(bean.getPropertyValue(name)))
        .findFirst();
  }

  /** Returns the parameters of a URL that say how its connections behave. */
  static Map<String, String> parametersOf(@Nullable String url) {
    Map<String, String> parameters = new TreeMap<>();
    if (url != null && url.matches("jdbc:(tc:)?(postg|mysql|mariadb).*\\?.*")) {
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

  /** Makes a pool whose address came from code, and not from properties, use ours all the same. */
  static void repoint(DataSource pool, String url, String user, String password, String driver) {
    BeanWrapper bean = new BeanWrapperImpl(pool);
    String old = read(bean, "jdbcUrl", "url").map(String::valueOf).orElse("");
    if (old.startsWith(url.substring(0, url.indexOf('?') + 1))) {
      return;
    }
    Map<String, String> values =
        Map.of(
            "jdbcUrl",
            url,
            "url",
            url,
            "username",
            user,
            "user",
            user,
            "password",
            password,
            "driverClassName",
            driver);
    try {
      values.forEach(
          (name, value) -> {
            if (bean.isWritableProperty(name)) {
              bean.setPropertyValue(name, value);
            }
          });
      if (bean.isWritableProperty("dataSourceClassName")) {
        bean.setPropertyValue("dataSourceClassName", null);
      }
    } catch (BeansException started) {
      throw new IllegalStateException(
          "A data source has already connected to an address that is in the application's code,"
              + " which the sandbox cannot replace. Take its URL from a property.",
          started);
    }
  }

  /** The real pool is not used after the start, and Spring may keep dozens of contexts. */
  static void drain(DataSource pool) {
    if (Reflect.isA(pool.getClass(), "HikariDataSource")
        && Reflect.call(pool, "isRunning").equals(true)) {
      Reflect.call(pool, "setMinimumIdle", 0);
      Reflect.call(Reflect.call(pool, "getHikariPoolMXBean"), "softEvictConnections");
    }
  }
}
