package dev.ensuite.helpers.testcontainers;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.autoconfigure.kafka.KafkaAutoConfiguration;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.kafka.annotation.KafkaListener;
import org.springframework.kafka.core.KafkaTemplate;
import org.springframework.test.context.DynamicPropertyRegistry;
import org.springframework.test.context.DynamicPropertySource;
import org.testcontainers.junit.jupiter.Container;
import org.testcontainers.junit.jupiter.Testcontainers;
import org.testcontainers.kafka.KafkaContainer;

/** The sandbox on a served broker, which the tests' own clients reach too. */
class KafkaContainerTest {
  @ImportAutoConfiguration(KafkaAutoConfiguration.class)
  static class Echo {
    @Autowired KafkaTemplate<String, String> kafka;

    @KafkaListener(topics = "in", groupId = "echo")
    void echo(String text) {
      kafka.send("out", text).join();
    }
  }

  @Testcontainers
  @SpringBootTest(classes = Echo.class)
  static class Theirs {
    @Container static KafkaContainer broker = new KafkaContainer("apache/kafka:4.0.0");

    @DynamicPropertySource
    static void properties(DynamicPropertyRegistry registry) {
      registry.add("spring.kafka.bootstrap-servers", broker::getBootstrapServers);
    }

    @RepeatedTest(3)
    void hearsOnlyItsOwn(@Autowired Echo echo) {
      String own = UUID.randomUUID().toString();
      echo.kafka.send("in", own).join();
      Map<String, Object> settings =
          Map.of(
              "bootstrap.servers",
              broker.getBootstrapServers(),
              "group.id",
              own,
              "auto.offset.reset",
              "earliest");
      try (var consumer =
          new KafkaConsumer<>(settings, new StringDeserializer(), new StringDeserializer())) {
        consumer.subscribe(List.of("out"));
        assertThat(consumer.poll(Duration.ofMinutes(1)))
            .extracting(record -> record.value())
            .containsExactly(own);
      }
    }
  }

  @Test
  void eachTestStartsWithoutRecords() {
    Launch.of(OnContainersTest.all(2), Theirs.class).assertPasses(3);
  }
}
