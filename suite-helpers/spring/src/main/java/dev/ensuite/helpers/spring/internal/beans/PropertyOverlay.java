package dev.ensuite.helpers.spring.internal.beans;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.ensuite.helpers.sandbox.Rewiring;
import dev.ensuite.helpers.services.spi.AppProperties;
import dev.ensuite.helpers.services.spi.ServiceAddress;
import dev.ensuite.helpers.spring.internal.Application;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.MutablePropertySources;
import org.springframework.core.env.PropertyResolver;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.PropertySourcesPropertyResolver;
import org.springframework.core.env.SystemEnvironmentPropertySource;

/** The properties that point an application at its lane, kept ahead of all its own. */
final class PropertyOverlay {
  private static final String NAME = "ensuite-sandbox";

  // Boot maps names such as SPRING_FLYWAY_URL only in a source whose name ends like this.
  private static final String VARIABLES = NAME + "-systemEnvironment";

  private static final Pattern STANDARD =
      Pattern.compile(
          "(?i)spring[._](?:datasource(?:[._]hikari)?|flyway|liquibase)[._](?:jdbc[-_]?)?(url|user|password|driver)(?:name|[-_]?class[-_]?name)?");
  private static final Pattern SCHEMA =
      Pattern.compile("(?i)spring[._](flyway|liquibase)[._](schemas|default[-_]?schema)");

  private final MutablePropertySources sources;
  private final Application application;
  private final Rewiring rewiring;
  private List<Object> seen = List.of();
  private @Nullable String mainUrl;

  PropertyOverlay(ConfigurableEnvironment environment, Application application) {
    this.sources = environment.getPropertySources();
    this.application = application;
    this.rewiring = application.rewiring;
  }

  private static boolean isDynamic(PropertySource<?> source) {
    return source.getName().startsWith("Dynamic Test")
        || source.getName().equals("testcontainersPropertySource");
  }

  private List<Object> shape() {
    return sources.stream()
        .<Object>map(
            source ->
                isDynamic(source)
                    ? List.of(((EnumerablePropertySource<?>) source).getPropertyNames())
                    : source.getName())
        .toList();
  }

  /** Adds the services that its properties call for, and follows any change of the lane's. */
  synchronized void askProviders() {
    rewiring.usesByProperties(own());
    seen = List.of();
    refresh();
  }

  /** Names the database that the application would use, whatever its properties say. */
  synchronized void mainDatabaseIs(String url) {
    mainUrl = url;
  }

  /** Returns what the application's own sources say. */
  @Nullable String own(String key) {
    return read(new PropertySourcesPropertyResolver(ownSources()), key);
  }

  /** Returns all of them. */
  AppProperties own() {
    MutablePropertySources own = ownSources();
    PropertyResolver configured = new PropertySourcesPropertyResolver(own);
    return new AppProperties(
        own.stream()
            .flatMap(
                source ->
                    source instanceof EnumerablePropertySource<?> listed
                        ? Stream.of(listed.getPropertyNames())
                        : Stream.empty())
            .toList(),
        key -> read(configured, key));
  }

  /** Returns the main database's URL, as far as that is known without starting a container. */
  String staticUrl() {
    MutablePropertySources own = ownSources();
    own.stream().filter(PropertyOverlay::isDynamic).forEach(source -> own.remove(source.getName()));
    return Stream.of("spring.datasource.url", "spring.r2dbc.url")
        .map(key -> read(new PropertySourcesPropertyResolver(own), key))
        .filter(Objects::nonNull)
        .findFirst()
        .orElse("");
  }

  private MutablePropertySources ownSources() {
    MutablePropertySources own = new MutablePropertySources();
    sources.stream()
        .filter(source -> !source.getName().matches(NAME + ".*|configurationProperties"))
        .forEach(own::addLast);
    return own;
  }

  /** Does nothing unless the application's sources have changed. */
  synchronized void refresh() {
    if (shape().equals(seen)) {
      return;
    }
    MutablePropertySources own = ownSources();
    PropertyResolver configured = new PropertySourcesPropertyResolver(own);
    Map<String, String> database = mainDatabase(configured);
    Map<String, Object> properties = new HashMap<>();
    Map<String, Object> variables = new HashMap<>();
    for (PropertySource<?> source : own) {
      for (String key :
          source instanceof EnumerablePropertySource<?> listed
              ? listed.getPropertyNames()
              : new String[0]) {
        Supplier<@Nullable String> ours = () -> replacement(key, configured, database);
        if (isDynamic(source)) {
          properties.put(key, ours); // asking it may start the container that the sandbox replaces
        } else if (!properties.containsKey(key) && ours.get() != null) {
          Map<String, Object> overlay =
              source instanceof SystemEnvironmentPropertySource ? variables : properties;
          overlay.put(key, ours.get());
        }
      }
    }
    properties.putAll(standard(configured, database));
    sources.addFirst(new SystemEnvironmentPropertySource(VARIABLES, variables));
    if (sources.contains("systemEnvironment")) {
      sources.addBefore("systemEnvironment", requireNonNull(sources.get(VARIABLES)));
    }
    sources.addFirst(
        new MapPropertySource(NAME, properties) {
          @Override
          public @Nullable Object getProperty(String key) {
            Object value = super.getProperty(key);
            return value instanceof Supplier<?> lazy ? lazy.get() : value;
          }
        });
    seen = shape();
  }

  /** Returns null also for a value that needs a variable which only production has. */
  private static @Nullable String read(PropertyResolver configured, String key) {
    try {
      return configured.getProperty(key);
    } catch (RuntimeException unresolved) {
      return null;
    }
  }

  private Map<String, String> mainDatabase(PropertyResolver configured) {
    if (mainUrl != null) {
      return rewiring.database(mainUrl, "");
    }
    Map<String, String> fitting = rewiring.database(read(configured, "spring.datasource.url"), "");
    return fitting.isEmpty() ? rewiring.database(null, "") : fitting;
  }

  private @Nullable String replacement(
      String key, PropertyResolver configured, Map<String, String> database) {
    String ours = rewiring.property(key, name -> read(configured, name));
    Matcher standard = STANDARD.matcher(key);
    if (ours == null && standard.matches()) {
      return database.get(standard.group(1).toLowerCase(Locale.ROOT));
    }
    // In MySQL, a schema is a database. Those beside the application's own keep their names.
    return SCHEMA.matcher(key).matches()
            && "mysql".equals(database.get("kind"))
            && !List.of(String.valueOf(read(configured, key)).split("\\s*,\\s*"))
                .contains(database.get("name"))
        ? database.get("name")
        : ours;
  }

  /** Those that the application gets whether it has them or not. */
  private Map<String, Object> standard(PropertyResolver configured, Map<String, String> database) {
    Map<String, Object> all = new HashMap<>();

    if (!database.isEmpty()) {
      EmbeddedDefaults.keep(
          configured,
          mainUrl == null
              ? EmbeddedDefaults.urlIn(configured, read(configured, "spring.datasource.url"))
              : mainUrl,
          requireNonNull(database.get("kind")),
          all);
      Map.of(
              "url",
              "url",
              "username",
              "user",
              "password",
              "password",
              "driver-class-name",
              "driver")
          .forEach((key, part) -> all.put("spring.datasource." + key, database.get(part)));
      Map<String, String> reactive = rewiring.database(read(configured, "spring.r2dbc.url"), "");
      Map.of("url", "r2dbc", "username", "user", "password", "password")
          .forEach(
              (key, part) ->
                  all.put(
                      "spring.r2dbc." + key, (reactive.isEmpty() ? database : reactive).get(part)));
      all.put("spring.test.database.replace", "NONE");
    }
    rewiring
        .service("redis", "")
        .map(rewiring::address)
        .ifPresent(at -> addRedis(at, configured, all));
    rewiring
        .service("kafka", "")
        .map(rewiring::address)
        .ifPresent(at -> addKafka(at, configured, all));
    all.putAll(rewiring.givenProperties(own()));
    all.putAll(application.helpersProperties);
    return all;
  }

  private static void addRedis(
      ServiceAddress at, PropertyResolver configured, Map<String, Object> to) {
    String login = at.password().isEmpty() ? "" : at.user() + ":" + at.password() + "@";
    String number = requireNonNullElse(read(configured, "spring.data.redis.database"), "0");
    Map.of(
            "url", "redis://" + login + at.uri().getAuthority() + "/" + number,
            "host", at.uri().getHost(),
            "port", at.uri().getPort(),
            "username", at.user(),
            "password", at.password(),
            "ssl.enabled", false)
        .forEach((key, value) -> to.put("spring.data.redis." + key, value));
  }

  private static void addKafka(
      ServiceAddress at, PropertyResolver configured, Map<String, Object> to) {
    to.put("spring.kafka.bootstrap-servers", at.uri().getAuthority());
    // No earlier test's record is left, and with latest a listener that joins late would miss one.
    String reset = "spring.kafka.consumer.auto-offset-reset";
    if (read(configured, reset) == null
        && read(configured, "spring.kafka.consumer.autoOffsetReset") == null) {
      to.put(reset, "earliest");
    }
  }
}
