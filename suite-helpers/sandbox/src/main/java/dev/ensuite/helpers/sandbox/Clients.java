package dev.ensuite.helpers.sandbox;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Tells which kind of server a library's client is for. */
final class Clients {
  /** The kind of service that each type of client is for. */
  private static final Map<String, String> CLIENTS =
      Map.of(
          "redis.clients.jedis.util.Pool", "redis",
          "redis.clients.jedis.Jedis", "redis",
          "redis.clients.jedis.UnifiedJedis", "redis",
          "io.lettuce.core.AbstractRedisClient", "redis",
          "org.redisson.api.RedissonClient", "redis",
          "org.apache.kafka.clients.producer.KafkaProducer", "kafka",
          "org.apache.kafka.clients.consumer.KafkaConsumer", "kafka",
          "org.apache.kafka.clients.admin.KafkaAdminClient", "kafka",
          "org.apache.kafka.streams.KafkaStreams", "kafka");

  /** These use channels, which the {@link SocketGuard} does not see. */
  private static final Map<String, String> CONNECTING_AT_ONCE =
      Map.of(
          "org.redisson.api.RedissonClient", "redis",
          "org.apache.kafka.clients.producer.Producer", "kafka",
          "org.apache.kafka.clients.admin.Admin", "kafka");

  private Clients() {}

  static @Nullable String kindIfConnectsAtOnce(Class<?> type) {
    return kindIn(CONNECTING_AT_ONCE, type);
  }

  static @Nullable String kindOf(Object client) {
    Class<?> type = client.getClass();
    if (Reflect.isA(type, "io.r2dbc.spi.ConnectionFactory")
        && type.getName().matches("(io|org\\.mariadb|dev\\.miku)\\..*")) {
      String vendor = Reflect.call(Reflect.call(client, "getMetadata"), "getName").toString();
      return vendor.matches("(?i).*(mysql|mariadb).*") ? "mysql" : vendor.toLowerCase(Locale.ROOT);
    }
    if (Reflect.isA(type, "io.lettuce.core.RedisClient")
        && namesNoServer(requireNonNull(Reflect.get(client, "redisURI")))) {
      return null; // it is given an address with each call
    }
    return kindIn(CLIENTS, type);
  }

  private static boolean namesNoServer(Object redisUri) {
    return Reflect.get(redisUri, "host") == null
        && Reflect.get(redisUri, "socket") == null
        && List.of().equals(Reflect.get(redisUri, "sentinels"));
  }

  private static @Nullable String kindIn(Map<String, String> kinds, Class<?> type) {
    return kinds.entrySet().stream()
        .filter(known -> Reflect.isA(type, known.getKey()))
        .map(Map.Entry::getValue)
        .findAny()
        .orElse(null);
  }
}
