package dev.ensuite.helpers.kafka;

import dev.ensuite.Context;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.services.spi.IsolationContract;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;

class ContractTest extends IsolationContract {
  final Kafka kafka = new Kafka().topic("items", 2);

  private final List<KafkaProducer<String, String>> producers = new CopyOnWriteArrayList<>();

  @Override
  public Context beforeSuite(Context ctx, TestScope t) throws Exception {
    t.cleanup(() -> producers.forEach(producer -> producer.close(Duration.ZERO)));
    return super.beforeSuite(ctx, t);
  }

  @Override
  protected Client connect(TestScope t) {
    String servers = kafka.bootstrapServers(t);
    KafkaProducer<String, String> producer = Clients.producer(servers, "linger.ms", "0");
    producers.add(producer);
    return new Client() {
      @Override
      public void add(String item) throws Exception {
        long millis = item.equals("leak") ? 200 : 30_000;
        // A producer that has been cut off blocks in send for a minute.
        CompletableFuture.supplyAsync(
                () -> producer.send(new ProducerRecord<>("items", item, item)),
                task -> new Thread(task).start())
            .get(millis, TimeUnit.MILLISECONDS)
            .get(millis, TimeUnit.MILLISECONDS);
      }

      @Override
      public List<String> items() {
        return Clients.all(servers, "items");
      }
    };
  }
}
