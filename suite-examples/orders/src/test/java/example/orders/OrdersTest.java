package example.orders;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.kafka.Kafka;
import dev.ensuite.helpers.kafka.KafkaRecord;
import dev.ensuite.helpers.mariadb.MariaDb;
import dev.ensuite.helpers.spring.Sandbox;
import java.util.Map;
import org.junit.jupiter.api.RepeatedTest;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;

@SpringBootTest
@Sandbox
class OrdersTest {
  MariaDb db;
  static Kafka kafka = new Kafka().topic("orders", 3).topic("invoices", 1);

  @Autowired Orders orders;

  @RepeatedTest(3)
  void anOrderIsSavedAndInvoiced(TestScope t) {
    assertThat(orders.place("tea")).isEqualTo(1);

    assertThat(kafka.await(t, "invoices", 1)).map(KafkaRecord::key).containsExactly("1");
    assertThat(db.changes(t).inserted("orders")).containsExactly(Map.of("id", "1", "item", "tea"));
    assertThat(db.changes(t).inserted("invoices")).hasSize(1);
  }

  @RepeatedTest(3)
  void aTestNeedNotWaitForTheListener(TestScope t) {
    assertThat(kafka.records(t, "invoices")).isEmpty();
    assertThat(orders.place("mug")).isEqualTo(1);
  }
}
