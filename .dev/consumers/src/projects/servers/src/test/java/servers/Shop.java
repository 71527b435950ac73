package servers;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.Produced;
import org.hibernate.annotations.JdbcTypeCode;
import org.hibernate.type.SqlTypes;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.kafka.annotation.EnableKafkaStreams;
import org.springframework.kafka.annotation.KafkaListener;
import org.springframework.kafka.config.TopicBuilder;
import org.springframework.kafka.core.KafkaAdmin;
import org.springframework.kafka.core.KafkaTemplate;
import org.springframework.kafka.listener.DefaultErrorHandler;
import org.springframework.kafka.retrytopic.RetryTopicConfiguration;
import org.springframework.kafka.retrytopic.RetryTopicConfigurationBuilder;
import org.springframework.kafka.retrytopic.RetryTopicSchedulerWrapper;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;
import org.springframework.util.backoff.FixedBackOff;

/** Counts visits, and tries a failed payment or parcel again after five minutes. */
@SpringBootApplication
@EnableKafkaStreams
class Shop {
  private static final long BACK_OFF_MILLIS = 300_000;

  final List<String> heard = new CopyOnWriteArrayList<>();

  @Entity(name = "member")
  static class Member {
    @Id @GeneratedValue Long id;

    @JdbcTypeCode(SqlTypes.JSON)
    Map<String, String> settings = Map.of("theme", "dark");
  }

  @Bean
  static KafkaAdmin.NewTopics topics() {
    return new KafkaAdmin.NewTopics(
        Stream.of("visits", "totals", "payments", "parcels")
            .map(name -> TopicBuilder.name(name).partitions(1).replicas(3).build())
            .toArray(org.apache.kafka.clients.admin.NewTopic[]::new));
  }

  @Bean
  String topology(StreamsBuilder builder) {
    builder.stream("visits", Consumed.with(Serdes.String(), Serdes.String()))
        .groupByKey()
        .count()
        .toStream()
        .mapValues(count -> count.toString())
        .to("totals", Produced.with(Serdes.String(), Serdes.String()));
    return "built";
  }

  @Bean
  static DefaultErrorHandler blockingRetries() {
    return new DefaultErrorHandler(new FixedBackOff(BACK_OFF_MILLIS, 3));
  }

  @Bean
  static RetryTopicSchedulerWrapper retryScheduler() {
    return new RetryTopicSchedulerWrapper(new ThreadPoolTaskScheduler());
  }

  @Bean
  static RetryTopicConfiguration retryTopics(KafkaTemplate<?, ?> template) {
    return RetryTopicConfigurationBuilder.newInstance()
        .includeTopic("payments")
        .maxAttempts(2)
        .fixedBackOff(BACK_OFF_MILLIS)
        .useSingleTopicForSameIntervals()
        .create(template);
  }

  @KafkaListener(topics = "payments", groupId = "till")
  void onPayment(String payment) {
    heard.add(payment);
    throw new IllegalStateException("The bank is down");
  }

  @KafkaListener(topics = "parcels", groupId = "post")
  void onParcel(String parcel) {
    heard.add(parcel);
    throw new IllegalStateException("The van is full");
  }
}
