package dev.ensuite.helpers.quarkus.internal;

import dev.ensuite.helpers.sandbox.HostedApplication;
import dev.ensuite.helpers.services.spi.Actions;
import java.io.FileNotFoundException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** One of the application's data sources, whose keys start with the prefix. */
record DataSource(Own own, String prefix) {
  private static final String GROUP = "quarkus.datasource.";
  private static final String HIBERNATE = "quarkus.hibernate-orm.";

  // Quarkus settles on a dialect as it builds, and never asks the server.
  private static final String STAND_IN = "dev.ensuite.helpers.dialect.internal.StandInDialect";

  static List<DataSource> of(Own own) {
    return !Own.has("io.quarkus.datasource.runtime.DataSourcesRuntimeConfig")
        ? List.of()
        : own.prefixes(GROUP, "db-kind$|jdbc\\.url$|reactive\\.url$").stream()
            .map(prefix -> new DataSource(own, prefix))
            .filter(source -> !own.isOff(source.prefix + "active"))
            .toList();
  }

  String name() {
    return prefix.substring(GROUP.length()).replaceAll("\"|\\.$", "");
  }

  private Optional<String> namedUrl() {
    return own.get(prefix + "jdbc.url")
        .or(
            () ->
                own.get(prefix + "reactive.url")
                    .map(url -> "jdbc:" + url.replaceFirst("^vertx-reactive:", "")));
  }

  /** Returns a URL for the database that Dev Services would start, if a helper can be that. */
  Optional<String> devService() {
    String database =
        own.get(prefix + "devservices.db-name").orElse(name().isEmpty() ? "quarkus" : name());
    String host = ("dev-services." + name()).replaceFirst("\\.$", "");
    return own.get(prefix + "db-kind")
        .map(kind -> kind.replaceFirst("^(postgres|pgsql|pg)$", "postgresql"))
        .or(this::impliedKind)
        .map(kind -> "jdbc:" + kind + (kind.equals("h2") ? ":mem:" : "://" + host + "/") + database)
        .filter(HostedApplication::canServe);
  }

  /** Our helpers bring drivers of their own, so it is Quarkus's extension for one that counts. */
  private Optional<String> impliedKind() {
    boolean isWanted = !name().isEmpty() || of(own).size() == 1;
    List<String> kinds =
        Stream.of("postgresql", "mysql", "mariadb", "h2").filter(DataSource::hasExtension).toList();
    return isWanted && kinds.size() == 1 ? Optional.of(kinds.get(0)) : Optional.empty();
  }

  private static boolean hasExtension(String kind) {
    return Own.class.getClassLoader().getResource("io/quarkus/jdbc/" + kind + "/runtime") != null
        || (kind.equals("postgresql") && Own.has("io.vertx.pgclient.PgConnection"))
        || (kind.equals("mysql") && Own.has("io.vertx.mysqlclient.MySQLConnection"));
  }

  /** Dev Services leave a data source alone that has a URL, unless they are turned on for it. */
  void hideFromDevServices(Map<String, String> to) {
    devService()
        .ifPresent(
            url -> {
              to.put(
                  prefix + "devservices.enabled",
                  own.isOff(prefix + "devservices.enabled") ? "false" : "");
              if (namedUrl().isEmpty()) {
                to.put(prefix + "jdbc.url", url);
                if (url.startsWith("jdbc:mysql:") && Preparation.isMariaDbStandingIn()) {
                  units()
                      .filter(unit -> own.get(unit + "dialect").isEmpty())
                      .forEach(unit -> to.put(unit + "dialect", STAND_IN));
                }
                to.put(prefix + "reactive.url", url.replace("jdbc:", ""));
              }
            });
  }

  /** Adds what leads it to its service. */
  void rewire(HostedApplication application, Map<String, String> to) {
    Optional<String> named = namedUrl();
    String url = named.or(this::devService).orElse(null);
    if (url == null || (named.isPresent() && !application.isInSandbox())) {
      return;
    }
    Map<String, String> ours =
        application.database(
            url,
            name(),
            own.get(prefix + "username").orElse(""),
            own.get(prefix + "password").orElse(""));
    if (ours.isEmpty()) {
      return;
    }
    if (Own.has("io.quarkus.agroal.runtime.DataSources")) {
      to.put(prefix + "jdbc.url", ours.getOrDefault("url", ""));
    }
    if (Own.has("io.quarkus.reactive.datasource.runtime.DataSourcesReactiveRuntimeConfig")) {
      to.put(prefix + "reactive.url", ours.getOrDefault("r2dbc", "").replace("r2dbc:", ""));
    }
    to.put(prefix + "username", ours.getOrDefault("user", ""));
    to.put(prefix + "password", ours.getOrDefault("password", ""));
    to.put(prefix + "credentials-provider", "");
    if (named.isEmpty()) {
      runInitScripts(ours.getOrDefault("url", ""));
      createSchema(to);
    }
  }

  private void runInitScripts(String url) {
    Stream.of("init-privileged-script-path", "init-script-path")
        .flatMap(key -> own.get(prefix + "devservices." + key).stream())
        .flatMap(paths -> Stream.of(paths.split("\\s*,\\s*", -1)))
        .forEach(path -> Actions.unchecked("Cannot run the script " + path, () -> run(path, url)));
  }

  private static boolean run(String path, String url) throws Exception {
    String several = url.matches("jdbc:(mysql|mariadb):.*") ? "&allowMultiQueries=true" : "";
    try (InputStream script =
            Thread.currentThread()
                .getContextClassLoader()
                .getResourceAsStream(path.replaceFirst("^(classpath:)?/?", ""));
        Connection connection = DriverManager.getConnection(url + several);
        Statement statement = connection.createStatement()) {
      if (script == null) {
        throw new FileNotFoundException(path + " is not on the class path.");
      }
      return statement.execute(new String(script.readAllBytes(), StandardCharsets.UTF_8));
    }
  }

  /** On a database from Dev Services, Hibernate makes the schema unless something else does. */
  private void createSchema(Map<String, String> to) {
    if (!Own.has("io.quarkus.hibernate.orm.runtime.JPAConfig")
        || Own.has("io.quarkus.flyway.runtime.FlywayRecorder")
        || Own.has("io.quarkus.liquibase.runtime.LiquibaseRecorder")
        || own.get(prefix + "username").isPresent()) {
      return;
    }
    units()
        .filter(unit -> own.get(unit + "schema-management.strategy").isEmpty())
        .filter(unit -> own.get(unit + "database.generation").isEmpty())
        .forEach(unit -> to.put(unit + "schema-management.strategy", "drop-and-create"));
  }

  /** Returns the prefixes of the persistence units that are on it. */
  private Stream<String> units() {
    return own.prefixes(HIBERNATE, "datasource$|packages$").stream()
        .filter(
            unit ->
                own.get(unit + "datasource").orElse("").replace("<default>", "").equals(name()));
  }
}
