package dev.ensuite.helpers.quarkus.internal;

import dev.ensuite.helpers.sandbox.HostedApplication;
import dev.ensuite.helpers.sandbox.Reflect;
import dev.ensuite.helpers.services.spi.Actions;
import dev.ensuite.helpers.services.spi.Messages;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;

/** The application's side of Kafka. */
final class Listeners {
  private static final String TOPICS = "quarkus.kafka.devservices.topic-partitions.";

  private Listeners() {}

  static void useBroker(
      String broker, Own own, HostedApplication application, Map<String, String> to) {
    to.put(Overlay.BROKERS, broker);
    if (application.isInSandbox()) {
      HostedApplication.kafkaDefaults(key -> own.get("kafka." + key).isPresent())
          .forEach((key, value) -> to.put("kafka." + key, value));
    }
    if (application.isInSandbox()
        && Own.has("io.quarkus.kafka.streams.runtime.KafkaStreamsProducer")) {
      to.put("kafka-streams.state.dir", application.lane().scope().tempDir().toString());
      Messages.warn(
          "Quarkus cannot start Kafka Streams again, so its stores keep what earlier tests sent.");
    }
    for (String key : own.keys) {
      if (key.startsWith(TOPICS)) {
        String topic = key.substring(TOPICS.length()).replace("\"", "");
        Actions.unchecked(
            "Cannot create the topic " + topic,
            () -> create(broker, topic, Integer.parseInt(own.get(key).orElse("1"))));
      }
    }
  }

  private static Object create(String broker, String topic, int partitions) throws Exception {
    Object wanted =
        Beans.type("org.apache.kafka.clients.admin.NewTopic")
            .getConstructor(String.class, int.class, short.class)
            .newInstance(topic, partitions, (short) 1);
    try (AutoCloseable admin =
        (AutoCloseable)
            Beans.type("org.apache.kafka.clients.admin.Admin")
                .getMethod("create", Map.class)
                .invoke(null, Map.of("bootstrap.servers", broker))) {
      ((Future<?>) Reflect.call(Reflect.call(admin, "createTopics", List.of(wanted)), "all")).get();
      return wanted;
    }
  }

  static void await() {
    Beans.find("io.smallrye.reactive.messaging.kafka.KafkaClientService")
        .ifPresent(clients -> HostedApplication.awaitListeners(() -> withoutPartitions(clients)));
  }

  private static Collection<String> withoutPartitions(Object clients) {
    List<String> channels = new ArrayList<>();
    for (Object channel : (Collection<?>) Reflect.call(clients, "getConsumerChannels")) {
      if (((Collection<?>) Reflect.call(clients, "getConsumers", channel))
          .stream()
              .map(consumer -> Beans.await(Reflect.call(consumer, "getAssignments")))
              .allMatch(partitions -> ((Collection<?>) partitions).isEmpty())) {
        channels.add(channel.toString());
      }
    }
    return channels;
  }
}
