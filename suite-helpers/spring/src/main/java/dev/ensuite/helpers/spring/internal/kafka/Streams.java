package dev.ensuite.helpers.spring.internal.kafka;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.sandbox.Reflect;
import dev.ensuite.helpers.sandbox.Restartable;
import dev.ensuite.helpers.services.spi.Actions;
import dev.ensuite.helpers.services.spi.Machine;
import dev.ensuite.helpers.services.spi.Patience;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.regex.Pattern;

/** One Kafka Streams application. After a restart its stores hold what their topics do. */
record Streams(Object factory, String name, TestScope lane) implements Restartable {
  private static final long COMMIT_MILLIS = 100;
  private static final Pattern STORES = Pattern.compile("stores: \\[[^]]|global store");
  private static final Set<String> COUNTS = Set.of("records-consumed-total", "record-send-total");

  Streams {
    if (Reflect.call(factory, "getStreamsConfiguration") instanceof Properties settings) {
      // A test ends when its records are committed, and a store's cache gives its results only
      // then.
      String commit = String.valueOf(settings.get("commit.interval.ms"));
      if (!commit.matches("\\d{1,2}")) {
        settings.put("commit.interval.ms", COMMIT_MILLIS);
      }
      settings.put(
          "repartition.purge.interval.ms",
          Long.MAX_VALUE / 2); // it would remove a parent's records
      settings.put(
          "state.dir",
          Actions.unchecked(
                  "Cannot make a folder for " + name, () -> Machine.of(lane).folder("streams"))
              .toString());
      // Otherwise a member that has stopped holds up its successor for most of a minute.
      settings.put("main.consumer.internal.leave.group.on.close", true);
      Reflect.call(factory, "setLeaveGroupOnClose", true);
      Reflect.call(factory, "setStreamsConfiguration", settings); // it may have given a copy
    }
  }

  private Optional<Object> running() {
    return Optional.of(Reflect.call(factory, "getKafkaStreams"))
        .filter(streams -> streams != factory);
  }

  boolean hasStores() {
    Object topology = Reflect.call(factory, "getTopology");
    return topology == factory
        || STORES.matcher(Reflect.call(topology, "describe").toString()).find();
  }

  void awaitRunning() {
    Patience.Limit limit = Waits.STREAMS.start();
    while (running()
        .map(streams -> Reflect.call(streams, "state").toString())
        .orElse("")
        .matches("CREATED|REBALANCING")) {
      if (!limit.pause()) {
        throw new IllegalStateException(
            Waits.STREAMS.ranOut(
                "The Kafka Streams of the bean '" + name + "' has not begun to run"));
      }
    }
  }

  @Override
  public long progress() {
    long records = 0;
    Map<?, ?> metrics =
        running().map(streams -> (Map<?, ?>) Reflect.call(streams, "metrics")).orElse(Map.of());
    for (Map.Entry<?, ?> metric : metrics.entrySet()) {
      if (COUNTS.contains(Reflect.get(metric.getKey(), "name"))) {
        records += ((Number) Reflect.call(metric.getValue(), "metricValue")).longValue();
      }
    }
    return records;
  }

  @Override
  public boolean stop() {
    Optional<Object> streams = running();
    if (streams.isPresent()) {
      Reflect.call(factory, "stop");
      Reflect.call(streams.get(), "close"); // the factory may have given up waiting
      Reflect.call(streams.get(), "cleanUp");
    }
    return streams.isPresent();
  }

  @Override
  public void start() {
    Reflect.call(factory, "start");
    awaitRunning();
  }
}
