package dev.ensuite.helpers.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ensuite.Body;
import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.services.Snapshot;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;

class KafkaTest {
  final Kafka kafka =
      new Kafka().topic("orders", 1).topic("prices", 3, Map.of("cleanup.policy", "compact"));

  @Test
  void aFailedWaitShowsWhatDidArrive(TestGroup t) {
    kafka.send(t, "orders", null, "parent");
    t.run(
        "child",
        s -> {
          KafkaProducer<String, String> producer =
              s.manage(Clients.producer(kafka.bootstrapServers(s), "compression.type", "zstd"));
          ProducerRecord<String, String> record = new ProducerRecord<>("orders", "ключ", null);
          record.headers().add("trace", "é".getBytes(UTF_8));
          producer.send(record);
          assertThat(kafka.await(s, "orders", 1))
              .containsExactly(new KafkaRecord(0, "ключ", null, Map.of("trace", "é")));
          kafka.send(s, "ordres", "7", "typo");
          assertThatThrownBy(() -> kafka.await(s, "orders", 2, Duration.ofMillis(50)))
              .hasMessageContainingAll(
                  "Waited 50 ms for 2 records on the topic orders, and got 1",
                  "ordres: 1 new",
                  "key=\"7\", value=\"typo\"");
          assertThat(kafka.records(s, "orders")).hasSize(2);
        });
    assertThatThrownBy(() -> kafka.send(t, "a b", "", ""))
        .hasMessageContaining("not a topic's name");
    assertThatThrownBy(() -> kafka.topic("many", 1001)).hasMessageContaining("1 to 1000");
  }

  @Test
  void groupsStartWhereTheParentLeftThemEvenAfterALeak(TestGroup t) {
    kafka.send(t, "orders", null, "read");
    try (KafkaConsumer<String, String> consumer =
        Clients.consumer(kafka.bootstrapServers(t), "group.id", "g")) {
      consumer.subscribe(List.of("orders"));
      Clients.poll(consumer, 1);
    }
    kafka.send(t, "orders", null, "unread");
    List<KafkaConsumer<String, String>> leaked = new CopyOnWriteArrayList<>();
    t.cleanup(() -> leaked.forEach(consumer -> consumer.close(Duration.ZERO)));
    for (String protocol : List.of("classic", "consumer", "classic")) {
      Body<TestScope> body =
          s -> {
            kafka.send(s, "orders", null, s.name());
            KafkaConsumer<String, String> consumer =
                Clients.consumer(
                    kafka.bootstrapServers(s), "group.id", "g", "group.protocol", protocol);
            leaked.add(consumer);
            consumer.subscribe(List.of("orders"));
            assertThat(Clients.poll(consumer, 2)).containsExactly("unread", s.name());
            consumer.commitSync();
          };
      t.run(protocol, body);
      t.parallel(protocol + " on a copy", body);
    }
  }

  @Test
  void topicsArePutBack(TestGroup t) throws Exception {
    Clients.admin(kafka.bootstrapServers(t))
        .createTopics(List.of(new NewTopic("parents", 2, (short) 1)))
        .all()
        .get();
    kafka.send(t, "prices", "tea", "1");
    kafka.send(t, "orders", null, "kept");
    Body<TestScope> body =
        s -> {
          Admin admin = s.manage(Clients.admin(kafka.bootstrapServers(s)));
          assertThat(admin.listTopics().names().get())
              .containsExactlyInAnyOrder("orders", "prices", "parents");
          assertThat(s.manage(Clients.consumer(kafka.bootstrapServers(s))).partitionsFor("parents"))
              .hasSize(2);
          assertThat(Clients.all(kafka.bootstrapServers(s), "prices")).containsExactly("1");
          assertThat(Clients.all(kafka.bootstrapServers(s), "orders")).containsExactly("kept");
          kafka.send(s, "prices", "tea", "2");
          kafka.send(s, "new", null, "gone");
          admin.createPartitions(Map.of("parents", NewPartitions.increaseTo(5))).all().get();
          admin.deleteTopics(List.of("orders")).all().get();
        };
    t.run("first", body);
    t.run("second", body);
    t.parallel("on a copy", body);
  }

  @Test
  void transactionsCountOnceCommittedAndEndWithTheirScope(TestGroup t) {
    kafka.send(t, "orders", null, "parent");
    List<KafkaProducer<String, String>> leaked = new ArrayList<>();
    t.cleanup(() -> leaked.forEach(producer -> producer.close(Duration.ZERO)));
    for (int i = 0; i < 2; i++) {
      t.run(
          "sender",
          s -> {
            assertThat(Clients.all(kafka.bootstrapServers(s), "orders")).containsExactly("parent");
            KafkaProducer<String, String> producer =
                Clients.producer(kafka.bootstrapServers(s), "transactional.id", s.name());
            leaked.add(producer);
            producer.initTransactions();
            for (String end : List.of("aborted", "committed", "open")) {
              producer.beginTransaction();
              producer.send(new ProducerRecord<>("orders", end)).get();
              if (end.equals("aborted")) {
                producer.abortTransaction();
              } else if (end.equals("committed")) {
                producer.commitTransaction();
              }
            }
            assertThat(kafka.await(s, "orders", 1))
                .map(KafkaRecord::value)
                .containsExactly("committed");
            assertThat(
                    Clients.all(
                        kafka.bootstrapServers(s), "orders", "isolation.level", "read_committed"))
                .containsExactly("parent", "committed");
          });
    }
  }

  @Test
  void snapshotRestoreAndReset(TestScope t) {
    kafka.send(t, "orders", null, "saved");
    Snapshot saved = kafka.snapshot(t);
    kafka.reset(t);
    assertThat(kafka.records(t, "orders")).isEmpty();
    kafka.restore(t, saved);
    assertThat(Clients.all(kafka.bootstrapServers(t), "orders")).containsExactly("saved");
  }
}
