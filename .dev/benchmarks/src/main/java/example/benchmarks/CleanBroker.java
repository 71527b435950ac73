package example.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ensuite.TestGroup;
import dev.ensuite.helpers.kafka.Kafka;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;

/**
 * The cost of a test that sends a record through an application's producer and waits for its
 * consumer.
 */
final class CleanBroker {
  private CleanBroker() {}

  private static final class Application implements AutoCloseable {
    private final KafkaProducer<String, String> producer;
    private final KafkaConsumer<String, String> consumer;

    Application(String servers) {
      producer =
          new KafkaProducer<>(
              Map.of("bootstrap.servers", servers, "linger.ms", 0),
              new StringSerializer(),
              new StringSerializer());
      consumer =
          new KafkaConsumer<>(
              Map.of(
                  "bootstrap.servers",
                  servers,
                  "group.id",
                  "application",
                  "auto.offset.reset",
                  "earliest"),
              new StringDeserializer(),
              new StringDeserializer());
      consumer.subscribe(List.of("orders"));
    }

    void test() throws Exception {
      producer.send(new ProducerRecord<>("orders", "key", "value")).get();
      if (consumer.poll(Duration.ofSeconds(30)).count() != 1) {
        throw new IllegalStateException("The consumer did not get exactly the test's record");
      }
      consumer.commitSync();
    }

    @Override
    public void close() {
      producer.close();
      consumer.close();
    }
  }

  static void compare(TestGroup t) throws Exception {
    new Race("A clean Kafka")
        .addMeasured("Ensuite", () -> time(t, true, false))
        .addMeasured("Ensuite, with a parent's record in the partition", () -> time(t, true, true))
        .addMeasured("no cleanup", () -> time(t, false, false))
        .add(
            "a new embedded broker, in a warm JVM",
            1,
            () -> embedded(Files.createTempDirectory(t.tempDir(), "broker")))
        .run(7);
    new Race("After a parent's record")
        .addMeasured("tests 10 to 30", () -> time(t, true, true, 9, 20))
        .addMeasured("tests 1,000 to 1,020", () -> time(t, true, true, 999, 20))
        .run(3);
  }

  private static double time(TestGroup t, boolean cleans, boolean seeded) {
    return time(t, cleans, seeded, 1, 100);
  }

  private static double time(TestGroup t, boolean cleans, boolean seeded, int earlier, int times) {
    long[] nanos = {0};
    t.group(
        "round",
        g -> {
          Application application =
              g.manage(new Application(g.use(new Kafka().topic("orders", 3)).bootstrapServers(g)));
          if (seeded) {
            application.test();
          }
          for (int i = 0; i < earlier; i++) {
            g.run("earlier", s -> application.test());
          }
          long start = System.nanoTime();
          for (int i = 0; i < times; i++) {
            if (cleans) {
              g.run("test", s -> application.test());
            } else {
              application.test();
            }
          }
          nanos[0] = System.nanoTime() - start;
        });
    return nanos[0] / 1e6 / times;
  }

  private static void embedded(Path data) throws Exception {
    new Formatter()
        .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
        .setNodeId(1)
        .setClusterId(Uuid.randomUuid().toString())
        .addDirectory(data.toString())
        .setMetadataLogDirectory(data.toString())
        .setControllerListenerName("CONTROLLER")
        .run();
    String clients = "127.0.0.1:" + CleanRedis.freePort();
    String controller = "127.0.0.1:" + CleanRedis.freePort();
    Properties settings = new Properties();
    settings.putAll(
        Map.of(
            "process.roles",
            "broker,controller",
            "node.id",
            "1",
            "controller.listener.names",
            "CONTROLLER",
            "log.dirs",
            data.toString(),
            "controller.quorum.voters",
            "1@" + controller,
            "listeners",
            "CONTROLLER://" + controller + ",PLAINTEXT://" + clients,
            "offsets.topic.replication.factor",
            "1",
            "offsets.topic.num.partitions",
            "1",
            "group.initial.rebalance.delay.ms",
            "0"));
    KafkaRaftServer server =
        new KafkaRaftServer(KafkaConfig.fromProps(settings, false), Time.SYSTEM);
    server.startup();
    try (Admin admin = Admin.create(Map.of("bootstrap.servers", clients))) {
      admin.createTopics(List.of(new NewTopic("orders", 3, (short) 1))).all().get();
      try (Application application = new Application(clients)) {
        application.test();
      }
    } finally {
      server.shutdown();
    }
  }
}
