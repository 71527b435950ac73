package dev.ensuite.helpers.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.Action;
import dev.ensuite.Ensuite;
import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.TestStats;
import dev.ensuite.helpers.services.Isolated;
import dev.ensuite.helpers.services.StatefulService;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;

/** Consumers and producers that outlive the tests. */
class ApplicationTest {
  final Kafka kafka = new Kafka().topic("orders", 1).topic("invoices", 2);

  // Declared last, so that it would be restored first.
  final Isolated<Ledger> ledger = Isolated.of(Ledger::new);

  static class Ledger implements StatefulService<List<String>> {
    final List<String> lines = new CopyOnWriteArrayList<>();

    @Override
    public void start() {}

    @Override
    public void stop() {}

    @Override
    public void reset() {
      lines.clear();
    }

    @Override
    public List<String> snapshot() {
      return List.copyOf(lines);
    }

    @Override
    public void restore(List<String> snapshot) {
      lines.retainAll(snapshot);
    }
  }

  @Test
  void aSlowChainOfConsumersEndsBeforeAnythingIsRestored(TestGroup t) throws Exception {
    String servers = kafka.bootstrapServers(t);
    List<String> lines = ledger.get(t).lines;
    List<String> everSeen = new CopyOnWriteArrayList<>();
    KafkaProducer<String, String> producer = t.manage(Clients.producer(servers));
    Clients.listen(
        t,
        servers,
        "orders",
        order -> {
          LockSupport.parkNanos(30_000_000);
          producer.send(new ProducerRecord<>("invoices", order));
          producer.flush();
        });
    Clients.listen(
        t,
        servers,
        "invoices",
        invoice -> {
          LockSupport.parkNanos(30_000_000);
          lines.add(invoice);
          everSeen.add(invoice);
        });
    List<String> sent = new ArrayList<>(List.of("set-up"));
    kafka.send(t, "orders", null, "set-up");
    for (int i = 0; i < 15; i++) {
      t.run(
          "order " + i,
          s -> {
            assertThat(lines).containsExactly("set-up");
            sent.add(s.name());
            producer.send(new ProducerRecord<>("orders", s.name())).get();
          });
      assertThat(everSeen).isEqualTo(sent);
    }
    assertThat(Clients.all(servers, "orders")).containsExactly("set-up");
  }

  @Test
  void aRecordThatIsTakenAndNeverCommittedFailsNothing(TestGroup t) throws Exception {
    KafkaConsumer<String, String> consumer =
        t.manage(
            Clients.consumer(
                kafka.bootstrapServers(t), "group.id", "billing", "enable.auto.commit", "false"));
    consumer.subscribe(List.of("orders"));
    while (consumer.assignment().isEmpty()) {
      consumer.poll(Duration.ofMillis(10));
    }
    List<String> seen = new CopyOnWriteArrayList<>();
    AtomicBoolean running = new AtomicBoolean(true);
    t.async(
        () -> {
          while (running.get()) {
            consumer.poll(Duration.ofMillis(10)).forEach(record -> seen.add(record.value()));
          }
        });
    t.run("sends", s -> kafka.send(s, "orders", null, "withheld"));
    running.set(false);
    assertThat(seen).containsExactly("withheld");
    assertThat(kafka.records(t, "orders")).isEmpty();
  }

  @Test
  void aTopicForThreeBrokersGetsItsPartitionsAndSettings(TestScope t) throws Exception {
    Admin admin = t.manage(Clients.admin(kafka.bootstrapServers(t)));
    admin
        .createTopics(
            List.of(
                new NewTopic("wide", 6, (short) 3).configs(Map.of("min.insync.replicas", "2")),
                new NewTopic("placed", Map.of(0, List.of(2, 3), 1, List.of(3, 4)))))
        .all()
        .get();
    KafkaProducer<String, String> producer =
        t.manage(Clients.producer(kafka.bootstrapServers(t), "acks", "all"));
    producer.send(new ProducerRecord<>("wide", "taken")).get();
    assertThat(producer.partitionsFor("wide")).hasSize(6);
    assertThat(producer.partitionsFor("placed")).hasSize(2);
    ConfigResource wide = new ConfigResource(ConfigResource.Type.TOPIC, "wide");
    assertThat(
            admin
                .describeConfigs(List.of(wide))
                .all()
                .get()
                .get(wide)
                .get("min.insync.replicas")
                .value())
        .isEqualTo("2");
  }

  @Test
  void theLogAfterASeedDoesNotGrowWithTheTests(TestGroup t) throws Exception {
    String servers = kafka.bootstrapServers(t);
    Admin admin = t.manage(Clients.admin(servers));
    KafkaProducer<String, String> plain = t.manage(Clients.producer(servers, "linger.ms", "0"));
    KafkaProducer<String, String> atomic =
        t.manage(Clients.producer(servers, "transactional.id", "till"));
    atomic.initTransactions();
    Action both =
        () -> {
          atomic.beginTransaction();
          atomic.send(new ProducerRecord<>("orders", "atomic")).get();
          plain.send(new ProducerRecord<>("orders", "plain")).get();
          atomic.commitTransaction();
        };
    both.run();
    List<Long> sizes = new ArrayList<>();
    for (int i = 0; i < 6; i++) {
      t.run(
          "sends",
          s -> {
            both.run();
            s.manage(Clients.producer(kafka.bootstrapServers(s)))
                .send(new ProducerRecord<>("orders", "own"))
                .get();
            assertThat(kafka.await(s, "orders", 3)).hasSize(3);
          });
      sizes.add(
          admin
              .describeLogDirs(List.of(1))
              .allDescriptions()
              .get()
              .get(1)
              .values()
              .iterator()
              .next()
              .replicaInfos()
              .get(new TopicPartition("orders", 0))
              .size());
    }
    assertThat(sizes).containsOnly(sizes.get(0));
    assertThat(Clients.all(servers, "orders", "isolation.level", "read_committed"))
        .containsExactly("atomic", "plain");
  }

  static class Stuck {
    final Kafka kafka = new Kafka().topic("orders", 1).catchUpTimeout(Duration.ofMillis(300));

    @Test
    void application(TestGroup t) {
      KafkaConsumer<String, String> consumer =
          t.manage(Clients.consumer(kafka.bootstrapServers(t), "group.id", "billing"));
      consumer.subscribe(List.of("orders"));
      while (consumer.assignment().isEmpty()) {
        consumer.poll(Duration.ofMillis(10));
      }
      t.run("sends", s -> List.of("a", "b").forEach(value -> kafka.send(s, "orders", null, value)));
      t.run("next", s -> assertThat(kafka.records(s, "orders")).isEmpty());
    }
  }

  @Test
  void aConsumerThatNeverCatchesUpFailsThatTestWithItsLag() {
    List<TestStats> subtests = Ensuite.run(Stuck.class).suites().get(0).tests().get(0).subtests();
    assertThat(subtests.get(0).failures())
        .singleElement()
        .asString()
        .contains("the group \"billing\" has a lag of 2 on orders-0");
    assertThat(subtests.get(1).failures()).isEmpty();
  }
}
