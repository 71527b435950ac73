package dev.ensuite.helpers.micronaut.internal;

import dev.ensuite.helpers.sandbox.HostedApplication;
import dev.ensuite.helpers.sandbox.Reflect;
import io.micronaut.context.env.Environment;
import io.micronaut.context.env.PropertySource;
import io.micronaut.context.env.PropertySourcePropertyResolver;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The properties that lead one context to its lane. They are worked out when Micronaut comes to
 * them, which is after all of the application's own. Only Test Resources come later, and those
 * start nothing for a property that has a value.
 */
final class Overlay implements PropertySource {
  private static final String BROKERS = "kafka.bootstrap.servers";

  private final Environment environment;
  private final HostedApplication application;
  private final Map<String, Object> ours = new HashMap<>();

  // Not the environment, which would remember its answers.
  private final PropertySourcePropertyResolver theirs = new PropertySourcePropertyResolver();
  private boolean known;

  Overlay(Environment environment, HostedApplication application) {
    this.environment = environment;
    this.application = application;
  }

  @Override
  public String getName() {
    return "Ensuite's sandbox";
  }

  @Override
  public int getOrder() {
    return LOWEST_PRECEDENCE - 1;
  }

  @Override
  public @Nullable Object get(String key) {
    return ours.get(key);
  }

  @Override
  public Iterator<String> iterator() {
    if (!known) {
      known = true;
      rewire();
    }
    return ours.keySet().iterator();
  }

  private void rewire() {
    Set<String> keys = new HashSet<>();
    environment.getPropertySources().stream()
        .filter(source -> source.getOrder() < getOrder())
        .sorted(Comparator.comparingInt(PropertySource::getOrder))
        .forEach(
            source -> {
              theirs.addPropertySource(source);
              source.forEach(keys::add);
            });
    databases("datasources", "url");
    databases("r2dbc.datasources", "r2dbc");
    redis();
    kafka();
    application.properties(keys, key -> own(key).orElse(null)).forEach(ours::putIfAbsent);
    claimWhatAJvmHasOnce();
  }

  /** Classes that need the same of these take turns. */
  private void claimWhatAJvmHasOnce() {
    if (Reflect.has("org.hibernate.cache.jcache.ConfigSettings")
        && !isOff("jpa.default.properties.hibernate.cache.use_second_level_cache")) {
      application.lane().needsAlone("JCache's manager");
    }
    for (String port : List.of("micronaut.server.port", "endpoints.all.port")) {
      own(port)
          .filter(number -> number.matches("[1-9]\\d*"))
          .ifPresent(number -> application.lane().needsAlone("the port " + number));
    }
  }

  /** Returns nothing for a value that only production can expand. */
  private Optional<String> own(String key) {
    try {
      return theirs.getProperty(key, String.class).filter(value -> !value.isEmpty());
    } catch (RuntimeException unresolved) {
      return Optional.empty();
    }
  }

  private boolean isOff(String key) {
    return own(key).filter("false"::equalsIgnoreCase).isPresent();
  }

  private void databases(String group, String form) {
    theirs.getPropertyEntries(group).stream()
        .sorted(Comparator.comparing(name -> !name.equals("default")))
        .filter(name -> !isOff(group + "." + name + ".enabled"))
        .forEach(name -> database(name, group + "." + name + ".", form));
  }

  private void database(String name, String prefix, String form) {
    Map<String, String> its =
        own(prefix + "url")
            .or(() -> own(prefix + "jdbc-url"))
            .or(() -> testResource(name, prefix))
            .map(
                url ->
                    application.database(
                        url,
                        name,
                        own(prefix + "username").orElse(""),
                        own(prefix + "password").orElse("")))
            .orElse(Map.of());
    if (!its.isEmpty()) {
      Map.of("url", form, "username", "user", "password", "password")
          .forEach((key, part) -> ours.put(prefix + key, its.get(part)));
      if (form.equals("url")) {
        ours.put(prefix + "driver-class-name", its.get("driver"));
      }
    }
  }

  /** Returns a URL for the database that Test Resources would start, if a helper can be that. */
  private Optional<String> testResource(String name, String prefix) {
    return Stream.of("db-type", "dialect", "driver-class-name")
        .flatMap(key -> own(prefix + key).stream())
        .map(hint -> hint.toLowerCase(Locale.ROOT))
        .flatMap(hint -> Stream.of("postgres", "pg", "mysql", "maria", "h2").filter(hint::contains))
        .findFirst()
        .map(
            kind ->
                switch (kind) {
                  case "h2" -> "jdbc:h2:mem:" + name;
                  case "mysql", "maria" -> "jdbc:mysql://test-resources/" + name;
                  default -> "jdbc:postgresql://test-resources/" + name;
                })
        .filter(HostedApplication::canServe);
  }

  private void redis() {
    if (Reflect.has("io.micronaut.configuration.lettuce.RedisSetting") && !isOff("redis.enabled")) {
      Stream.concat(
              Stream.of("redis."),
              theirs.getPropertyEntries("redis.servers").stream()
                  .map(name -> "redis.servers." + name + "."))
          .forEach(
              prefix ->
                  own(prefix + "uri")
                      .or(() -> own(prefix + "host").map(host -> "redis://" + host))
                      .or(() -> served("redis://test-resources"))
                      .flatMap(url -> application.server(url, prefix + "uri"))
                      .ifPresent(url -> ours.put(prefix + "uri", url)));
    }
  }

  private void kafka() {
    if (Reflect.has("io.micronaut.configuration.kafka.ConsumerRegistry")
        && !isOff("kafka.enabled")) {
      own(BROKERS)
          .map(named -> "kafka://" + named.replaceFirst(",.*", ""))
          .or(() -> served("kafka://test-resources"))
          .flatMap(url -> application.server(url, BROKERS))
          .ifPresent(
              broker -> {
                ours.put(BROKERS, broker);
                HostedApplication.kafkaDefaults(key -> own("kafka." + key).isPresent())
                    .forEach((key, value) -> ours.put("kafka." + key, value));
              });
    }
  }

  private static Optional<String> served(String url) {
    return Optional.of(url).filter(HostedApplication::canServe);
  }
}
