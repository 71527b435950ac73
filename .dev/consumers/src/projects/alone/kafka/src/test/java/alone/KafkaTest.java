package alone;

import dev.ensuite.Test;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.kafka.Kafka;
import dev.ensuite.helpers.services.Snapshot;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;

class KafkaTest {
  Kafka kafka = new Kafka().topic("orders", 1);

  @Test
  void works(TestScope t) throws Exception {
    Map<String, Object> config =
        Map.of(
            "bootstrap.servers",
            kafka.bootstrapServers(t),
            "group.id",
            "g",
            "auto.offset.reset",
            "earliest");
    var producer =
        t.manage(new KafkaProducer<>(config, new StringSerializer(), new StringSerializer()));
    var consumer =
        t.manage(new KafkaConsumer<>(config, new StringDeserializer(), new StringDeserializer()));
    producer.send(new ProducerRecord<>("orders", "kept")).get();
    Snapshot saved = kafka.snapshot(t);
    producer.send(new ProducerRecord<>("orders", "gone")).get();
    kafka.restore(t, saved);
    producer.send(new ProducerRecord<>("orders", "last")).get();

    consumer.subscribe(List.of("orders"));
    List<String> values = new ArrayList<>();
    while (!values.contains("last")) {
      consumer.poll(Duration.ofMillis(100)).forEach(record -> values.add(record.value()));
    }
    t.check(() -> values.equals(List.of("kept", "last")));
  }
}
