package example.orders;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.Test;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.kafka.Kafka;
import dev.ensuite.helpers.kafka.KafkaRecord;
import dev.ensuite.helpers.mariadb.MariaDb;
import java.util.Map;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.springframework.jdbc.core.JdbcTemplate;

/** The same two helpers in a plain suite. */
class WithoutSpringTest {
  MariaDb db = new MariaDb().migrate("db/migration");

  @Test(parallel = true)
  void theFirstOrderHasTheFirstId(TestScope t) {
    JdbcTemplate jdbc = new JdbcTemplate(db.dataSource(t));
    jdbc.update("INSERT INTO orders (item) VALUES ('tea')");

    assertThat(jdbc.queryForList("SELECT id FROM orders", Long.class)).containsExactly(1L);
  }

  Kafka kafka = new Kafka().topic("orders", 3);

  @Test(parallel = true)
  void anEventArrives(TestScope t) {
    Map<String, Object> config = Map.of("bootstrap.servers", kafka.bootstrapServers(t));
    var text = new StringSerializer();
    var producer = t.manage(new KafkaProducer<>(config, text, text));

    producer.send(new ProducerRecord<>("orders", "1", "placed"));
    kafka.send(t, "orders", "1", "paid");

    assertThat(kafka.await(t, "orders", 2)).map(KafkaRecord::value).containsOnly("placed", "paid");
  }
}
