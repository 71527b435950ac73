package dev.ensuite.helpers.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.Ensuite;
import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestStats;
import dev.ensuite.helpers.services.Isolated;
import dev.ensuite.helpers.services.StatefulService;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;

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
