package example.orders;

import java.util.Map;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.simple.SimpleJdbcInsert;
import org.springframework.kafka.annotation.KafkaListener;
import org.springframework.kafka.core.KafkaTemplate;
import org.springframework.stereotype.Service;

@Service
class Orders {
  private final JdbcTemplate jdbc;
  private final KafkaTemplate<String, String> events;

  Orders(JdbcTemplate jdbc, KafkaTemplate<String, String> events) {
    this.jdbc = jdbc;
    this.events = events;
  }

  long place(String item) {
    Number id =
        new SimpleJdbcInsert(jdbc)
            .withTableName("orders")
            .usingColumns("item")
            .usingGeneratedKeyColumns("id")
            .executeAndReturnKey(Map.of("item", item));
    events.send("orders", id.toString(), "placed").join();
    return id.longValue();
  }

  @KafkaListener(topics = "orders")
  void invoice(org.apache.kafka.clients.consumer.ConsumerRecord<String, String> event) {
    jdbc.update("INSERT INTO invoices VALUES (?)", event.key());
    events.send("invoices", event.key(), "written").join();
  }
}
