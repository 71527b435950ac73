package dev.ensuite.helpers.kafka.internal.broker;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.ensuite.helpers.kafka.internal.model.Entry;
import dev.ensuite.helpers.kafka.internal.model.Group;
import dev.ensuite.helpers.kafka.internal.model.Request;
import dev.ensuite.helpers.kafka.internal.model.State;
import dev.ensuite.helpers.kafka.internal.model.Topic;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.StringReader;
import java.lang.reflect.Field;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import kafka.server.BrokerServer;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTransactionsOptions;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.network.ListenerName;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;
import org.jspecify.annotations.Nullable;

/** A cluster of one broker and its controller, with our own clients. */
final class Node implements AutoCloseable {
  static final String HOST = "127.0.0.1";

  private static final int START_ATTEMPTS = 3;
  private static final long WAIT_MILLIS = Long.getLong(Request.WAIT_MILLIS);

  // Nothing may remove or move records behind a restore's back, so neither retention nor compaction
  // runs.
  private static final String SETTINGS =
      """
      process.roles=broker,controller
      node.id=1
      controller.listener.names=CONTROLLER
      inter.broker.listener.name=OWN
      listener.security.protocol.map=CONTROLLER:PLAINTEXT,OWN:PLAINTEXT,USERS:PLAINTEXT
      log.cleaner.enable=false
      log.initial.task.delay.ms=2000000000
      log.segment.delete.delay.ms=1000
      log.index.size.max.bytes=1048576
      # Without sessions, each fetch says where its consumer is.
      max.incremental.fetch.session.cache.slots=0
      num.network.threads=1
      num.io.threads=3
      background.threads=2
      broker.session.timeout.ms=600000
      metadata.max.idle.interval.ms=0
      controller.quorum.append.linger.ms=0
      controlled.shutdown.enable=false
      offsets.topic.num.partitions=1
      offsets.topic.replication.factor=1
      transaction.state.log.num.partitions=1
      transaction.state.log.replication.factor=1
      transaction.state.log.min.isr=1
      share.coordinator.state.topic.num.partitions=1
      share.coordinator.state.topic.replication.factor=1
      share.coordinator.state.topic.min.isr=1
      group.coordinator.threads=1
      group.coordinator.append.linger.ms=0
      group.initial.rebalance.delay.ms=0
      group.min.session.timeout.ms=100
      group.consumer.min.heartbeat.interval.ms=100
      group.consumer.heartbeat.interval.ms=100
      """;

  final Admin admin;

  private final KafkaRaftServer server;
  private final BrokerServer broker;
  private final Map<String, Object> sending;
  private @Nullable KafkaProducer<byte[], byte[]> producer;

  Node(Path folder, Request.Start request) throws Exception {
    server = start(folder, request);
    broker = (BrokerServer) ((scala.Option<?>) field(server, "broker")).get();
    Map<String, Object> client =
        Map.of(
            "bootstrap.servers",
            HOST + ":" + broker.boundPort(new ListenerName("OWN")),
            "retry.backoff.ms",
            5);
    admin = Admin.create(client);
    sending = new HashMap<>(client);
    sending.putAll(
        Map.of(
            "linger.ms",
            0,
            "enable.idempotence",
            false,
            "max.in.flight.requests.per.connection",
            1,
            "max.request.size",
            32 << 20,
            "max.block.ms",
            WAIT_MILLIS));

    // This creates the topic of offsets, for which the first consumer would otherwise wait.
    admin.listConsumerGroupOffsets("none").all().get();
  }

  private static KafkaRaftServer start(Path folder, Request.Start request) throws Exception {
    for (int attempt = 1; ; attempt++) {
      String data = folder.resolve("data" + attempt).toString();
      new Formatter()
          .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
          .setNodeId(1)
          .setClusterId(Uuid.randomUuid().toString())
          .addDirectory(data)
          .setMetadataLogDirectory(data)
          .setControllerListenerName("CONTROLLER")
          .run();
      String controller;
      try (ServerSocket probe = new ServerSocket(0, 1, InetAddress.getByName(HOST))) {
        controller = HOST + ":" + probe.getLocalPort();
      }
      Properties settings = new Properties();
      settings.load(new StringReader(SETTINGS));
      for (String name : request.settings().keySet()) {
        if (!KafkaConfig.configDef().names().contains(name)) {
          throw new IllegalArgumentException("that it has no setting " + name);
        }
      }
      settings.putAll(request.settings());
      settings.put("log.dirs", data);
      settings.put("controller.quorum.voters", "1@" + controller);
      settings.put(
          "listeners",
          "CONTROLLER://" + controller + ",OWN://" + HOST + ":0,USERS://" + HOST + ":0");
      settings.put(
          "advertised.listeners",
          "OWN://"
              + HOST
              + ":0,USERS://"
              + request.advertisedHost()
              + ":"
              + Request.ADVERTISED_PORT);
      KafkaRaftServer server =
          new KafkaRaftServer(KafkaConfig.fromProps(settings, false), Time.SYSTEM);
      try {
        server.startup();
        return server;
      } catch (Exception e) {
        server.shutdown(); // another process may have taken the controller's port
        if (attempt == START_ATTEMPTS) {
          throw e;
        }
      }
    }
  }

  /** The jars are the ones that we were built with, so their private fields are as we know them. */
  static Object field(Object owner, String name) throws ReflectiveOperationException {
    Field field = owner.getClass().getDeclaredField(name);
    field.setAccessible(true);
    return requireNonNull(field.get(owner));
  }

  static void await(String what, Callable<Boolean> done) throws Exception {
    long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(WAIT_MILLIS);
    while (!done.call()) {
      if (System.nanoTime() - deadline > 0) {
        throw new TimeoutException(
            "waited "
                + WAIT_MILLIS
                + " ms for "
                + what
                + ". The setting ensuite.patience multiplies this limit.");
      }
      Thread.sleep(1);
    }
  }

  Groups groups() {
    return new Groups(admin, broker.groupCoordinator());
  }

  int port() {
    return broker.boundPort(new ListenerName("USERS"));
  }

  Log log(String topic, int partition) throws Exception {
    return Log.await(broker, new TopicPartition(topic, partition));
  }

  /** The groups come first: whatever a consumer sent before its commit is then in the topics. */
  State read() throws Exception {
    Map<String, Group> groups = groups().read();
    SortedMap<String, Topic> topics = topics();
    List<String> open = List.of();
    if (isInTransaction(topics)) {
      // A commit returns a moment before its marks are written.
      await(
          "transactions to end",
          () ->
              transactions(
                      TransactionState.PREPARE_COMMIT,
                      TransactionState.PREPARE_ABORT,
                      TransactionState.PREPARE_EPOCH_FENCE)
                  .isEmpty());
      open = transactions(TransactionState.ONGOING);
      topics = topics();
    }
    return new State(topics, groups, open);
  }

  private boolean isInTransaction(Map<String, Topic> topics) {
    return topics.entrySet().stream()
        .anyMatch(
            topic ->
                IntStream.range(0, topic.getValue().partitions().size())
                    .anyMatch(
                        number ->
                            Log.wasInTransaction(
                                broker, new TopicPartition(topic.getKey(), number))));
  }

  private List<String> transactions(TransactionState... states) throws Exception {
    return admin
        .listTransactions(new ListTransactionsOptions().filterStates(List.of(states)))
        .all()
        .get()
        .stream()
        .map(TransactionListing::transactionalId)
        .toList();
  }

  SortedMap<String, Topic> topics() throws Exception {
    // The controller answers a client before the broker has heard of the change.
    long decided = broker.raftManager().client().highWatermark().orElse(0);
    await(
        "the broker's metadata",
        () -> broker.metadataCache().currentImage().offset() >= decided - 1);
    SortedMap<String, Topic> topics = new TreeMap<>();
    for (var image : broker.metadataCache().currentImage().topics().topicsByName().values()) {
      if (!org.apache.kafka.common.internals.Topic.isInternal(image.name())) {
        Map<String, String> config = new TreeMap<>();
        broker
            .metadataCache()
            .topicConfig(image.name())
            .forEach((key, value) -> config.put(key.toString(), value.toString()));
        List<List<Entry>> partitions = new ArrayList<>();
        for (int number = 0; number < image.partitions().size(); number++) {
          partitions.add(log(image.name(), number).entries());
        }
        topics.put(image.name(), new Topic(image.id().toString(), config, partitions));
      }
    }
    return topics;
  }

  void abort(List<String> transactions) throws Exception {
    if (!transactions.isEmpty()) {
      admin.fenceProducers(transactions).all().get();
    }
  }

  Future<?> send(String topic, Entry entry) {
    ProducerRecord<byte[], byte[]> record =
        new ProducerRecord<>(
            topic,
            entry.partition() < 0 ? null : entry.partition(),
            entry.timestamp() < 0 ? null : entry.timestamp(),
            bytes(entry.key()),
            bytes(entry.value()));
    for (int i = 0; i < entry.headers().size(); i += 2) {
      record.headers().add(entry.headers().get(i), bytes(entry.headers().get(i + 1)));
    }
    if (producer == null) {
      producer = new KafkaProducer<>(sending, new ByteArraySerializer(), new ByteArraySerializer());
    }
    return producer.send(record);
  }

  /** A producer asks after each topic that it has used, and so would create a deleted one again. */
  void closeProducer() {
    if (producer != null) {
      producer.close(Duration.ZERO);
      producer = null;
    }
  }

  private static byte @Nullable [] bytes(@Nullable String held) {
    return held == null ? null : held.getBytes(ISO_8859_1);
  }

  @Override
  public void close() {
    closeProducer();
    admin.close(Duration.ZERO);
    server.shutdown();
  }
}
