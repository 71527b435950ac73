package dev.ensuite.helpers.quarkus.internal;

import dev.ensuite.helpers.sandbox.HostedApplication;
import dev.ensuite.helpers.services.spi.AppProperties;
import io.smallrye.config.ConfigSourceContext;
import io.smallrye.config.ConfigSourceFactory;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.eclipse.microprofile.config.spi.ConfigSource;
import org.jspecify.annotations.Nullable;

/**
 * The properties that win over all of the application's. While Quarkus builds it, they name a
 * server wherever Dev Services would start one. When it starts, they lead to its lane.
 */
public final class Overlay implements ConfigSourceFactory {
  static final String BROKERS = "kafka.bootstrap.servers";

  private static final String REDIS = "redis://dev-services";
  private static final String KAFKA = "kafka://dev-services";

  /** Quarkus records the values that are listed while it builds. */
  private record Source(Map<String, String> values, boolean listed) implements ConfigSource {
    @Override
    public Set<String> getPropertyNames() {
      return listed ? values.keySet() : Set.of();
    }

    @Override
    public @Nullable String getValue(String key) {
      return values.get(key);
    }

    @Override
    public String getName() {
      return "Ensuite's sandbox";
    }

    @Override
    public int getOrdinal() {
      return Integer.MAX_VALUE;
    }
  }

  @Override
  public Iterable<ConfigSource> getConfigSources(ConfigSourceContext config) {
    if (!QuarkusFramework.isQuarkus(Overlay.class.getClassLoader())) {
      return List.of(); // a plain unit test's configuration
    }
    if (Preparation.isBuildingForUs()) {
      return List.of(new Source(whileBuilding(new Own(config)), false));
    }
    return HostedApplication.current()
        .<ConfigSource>map(application -> new Source(atStart(new Own(config), application), true))
        .stream()
        .toList();
  }

  private static List<String> redisClients(Own own) {
    return Own.has("io.quarkus.redis.runtime.client.RedisClientRecorder")
        ? own.prefixes("quarkus.redis.", "hosts$|devservices\\.")
        : List.of();
  }

  private static boolean hasKafka() {
    return Own.has("io.quarkus.kafka.client.runtime.KafkaRuntimeConfigProducer");
  }

  private static Map<String, String> whileBuilding(Own own) {
    Map<String, String> all =
        new HashMap<>(
            HostedApplication.buildProperties(
                new AppProperties(own.keys, key -> own.get(key).orElse(null))));
    DataSource.of(own).forEach(source -> source.hideFromDevServices(all));
    if (HostedApplication.canServe(REDIS)) {
      redisClients(own).forEach(client -> all.put(client + "hosts", REDIS));
    }
    if (HostedApplication.canServe(KAFKA)) {
      all.put(BROKERS, "dev-services:9092");
    }
    return all;
  }

  private static Map<String, String> atStart(Own own, HostedApplication application) {
    Map<String, String> known = new HashMap<>();
    DataSource.of(own).forEach(source -> source.rewire(application, known));
    for (String client : redisClients(own)) {
      server(application, client + "hosts", own.get(client + "hosts"), REDIS)
          .ifPresent(
              url -> {
                known.put(client + "hosts", url);
                known.put(client + "client-type", "standalone");
                known.put(client + "tls.enabled", "false");
                known.put(client + "password", "");
              });
    }
    if (hasKafka()) {
      server(application, BROKERS, own.get(BROKERS).map(named -> "kafka://" + named), KAFKA)
          .ifPresent(broker -> Listeners.useBroker(broker, own, application, known));
    }
    Map<String, String> all =
        new HashMap<>(application.properties(own.keys, key -> own.get(key).orElse(null)));
    all.putAll(known);
    AfterStart.register(application, all.containsKey(BROKERS));
    return all;
  }

  private static Optional<String> server(
      HostedApplication application, String key, Optional<String> named, String devService) {
    return (named.isPresent()
            ? named.filter(any -> application.isInSandbox())
            : Optional.of(devService).filter(HostedApplication::canServe))
        .flatMap(url -> application.server(url.replaceFirst(",.*", ""), key));
  }
}
