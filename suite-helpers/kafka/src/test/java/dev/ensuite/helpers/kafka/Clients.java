package dev.ensuite.helpers.kafka;

import dev.ensuite.TestScope;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** Ordinary clients, in calls that every version from 3.0 has. */
final class Clients {
  private Clients() {}

  private static Map<String, Object> settings(String servers, String... pairs) {
    Map<String, Object> settings =
        new HashMap<>(
            Map.of(
                "bootstrap.servers",
                servers,
                "auto.offset.reset",
                "earliest",
                "fetch.max.wait.ms",
                20));
    for (int i = 0; i < pairs.length; i += 2) {
      settings.put(pairs[i], pairs[i + 1]);
    }
    return settings;
  }

  static Admin admin(String servers) {
    return Admin.create(settings(servers));
  }

  static KafkaProducer<String, String> producer(String servers, String... pairs) {
    return new KafkaProducer<>(
        settings(servers, pairs), new StringSerializer(), new StringSerializer());
  }

  static KafkaConsumer<String, String> consumer(String servers, String... pairs) {
    return new KafkaConsumer<>(
        settings(servers, pairs), new StringDeserializer(), new StringDeserializer());
  }

  /** Reads a topic from its start to its end, outside any group. */
  static List<String> all(String servers, String topic, String... pairs) {
    try (KafkaConsumer<String, String> consumer = consumer(servers, pairs)) {
      List<TopicPartition> partitions =
          consumer.partitionsFor(topic).stream()
              .map(info -> new TopicPartition(topic, info.partition()))
              .toList();
      consumer.assign(partitions);
      Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
      List<String> values = new ArrayList<>();
      while (partitions.stream()
          .anyMatch(partition -> consumer.position(partition) < ends.get(partition))) {
        consumer.poll(Duration.ofMillis(10)).forEach(record -> values.add(record.value()));
      }
      return values;
    }
  }

  static List<String> poll(KafkaConsumer<String, String> consumer, int count) {
    List<String> values = new ArrayList<>();
    for (int i = 0; i < 2000 && values.size() < count; i++) {
      consumer.poll(Duration.ofMillis(10)).forEach(record -> values.add(record.value()));
    }
    return values;
  }

  /**
   * Starts a consumer that commits after each batch, as a Spring listener does, until {@code t}
   * ends.
   */
  static void listen(TestScope t, String servers, String topic, Consumer<String> handler)
      throws InterruptedException {
    KafkaConsumer<String, String> consumer =
        consumer(
            servers,
            "group.id",
            "application-" + topic,
            "enable.auto.commit",
            "false",
            "fetch.max.wait.ms",
            "5000");
    AtomicBoolean running = new AtomicBoolean(true);
    CountDownLatch joined = new CountDownLatch(1);
    Thread thread =
        new Thread(
            () -> {
              consumer.subscribe(List.of(topic));
              while (running.get()) {
                for (ConsumerRecord<String, String> record : consumer.poll(Duration.ofMillis(20))) {
                  handler.accept(record.value());
                  consumer.commitSync(
                      Map.of(
                          new TopicPartition(topic, record.partition()),
                          new org.apache.kafka.clients.consumer.OffsetAndMetadata(
                              record.offset() + 1)));
                }
                if (!consumer.assignment().isEmpty()) {
                  joined.countDown();
                }
              }
              consumer.close(Duration.ofMillis(100));
            });
    thread.start();
    t.cleanup(
        () -> {
          running.set(false);
          thread.join();
        });
    joined.await();
  }
}
