package dev.ensuite.helpers.kafka;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CheckReturnValue;
import dev.ensuite.BeforeEachSuite;
import dev.ensuite.BeforeSubtest;
import dev.ensuite.BeforeSuite;
import dev.ensuite.BeforeTest;
import dev.ensuite.Context;
import dev.ensuite.Key;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.kafka.internal.copies.Broker;
import dev.ensuite.helpers.kafka.internal.copies.BrokerCopies;
import dev.ensuite.helpers.kafka.internal.copies.BrokerPool;
import dev.ensuite.helpers.kafka.internal.copies.Reports;
import dev.ensuite.helpers.kafka.internal.copies.ServedBroker;
import dev.ensuite.helpers.kafka.internal.copies.Waits;
import dev.ensuite.helpers.kafka.internal.model.Entry;
import dev.ensuite.helpers.kafka.internal.model.State;
import dev.ensuite.helpers.kafka.internal.model.Topic;
import dev.ensuite.helpers.services.Snapshot;
import dev.ensuite.helpers.services.spi.Actions;
import dev.ensuite.helpers.services.spi.Addressable;
import dev.ensuite.helpers.services.spi.Isolator;
import dev.ensuite.helpers.services.spi.Messages;
import dev.ensuite.helpers.services.spi.Placement;
import dev.ensuite.helpers.services.spi.ServiceAddress;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A real Kafka broker on which tests never see each other's records.
 *
 * <p>Every test and subtest starts with the topics, records and committed offsets that its parent
 * left, and its own are gone when it ends, unless it is a step. A serial scope works on its
 * parent's broker, and ends only when the consumers that outlive it have committed what it sent. A
 * parallel scope gets a broker of its own when it first asks. Always pass the caller's own scope.
 *
 * <p>The brokers run in a JVM of their own, and add nothing to the class path. The options return a
 * new helper and leave this one unchanged. Every method is safe on any thread.
 */
public final class Kafka
    implements Addressable, BeforeSuite, BeforeEachSuite, BeforeTest, BeforeSubtest {
  private static final Key<BrokerPool> POOL = Key.named("Kafka brokers");
  private static final int MAX_PARTITIONS = 1000;

  private final State initial;
  private final Supplier<Duration> catchUpTimeout;
  private final Isolator<Broker, State> isolator = new Isolator<>("the broker");

  /**
   * Creates a helper whose broker starts with no topic, and creates one when a client first uses
   * it.
   */
  public Kafka() {
    this(State.EMPTY, Waits.RECORDS::duration);
  }

  private Kafka(State initial, Supplier<Duration> catchUpTimeout) {
    this.initial = initial;
    this.catchUpTimeout = catchUpTimeout;
  }

  /** Returns a helper whose broker also starts with this topic, which has 1 to 1,000 partitions. */
  @CheckReturnValue
  public Kafka topic(String name, int partitions) {
    return topic(name, partitions, Map.of());
  }

  /**
   * Like {@link #topic(String, int)}, with the topic's configuration, such as {@code
   * cleanup.policy}.
   */
  @CheckReturnValue
  public Kafka topic(String name, int partitions, Map<String, String> config) {
    if (partitions < 1 || partitions > MAX_PARTITIONS) {
      throw new IllegalArgumentException(
          "The topic "
              + name
              + " has "
              + partitions
              + " partitions. It can have 1 to "
              + MAX_PARTITIONS
              + ".");
    }
    return new Kafka(
        initial.with(
            legal(name),
            new Topic("", Map.copyOf(config), Collections.nCopies(partitions, List.of()))),
        catchUpTimeout);
  }

  private static String legal(String topic) {
    if (!requireNonNull(topic, "topic").matches("(?!__|\\.\\.?$)[\\w.-]{1,249}")) {
      throw new IllegalArgumentException(
          Messages.quoted(topic)
              + " is not a topic's name. That has up to 249 letters, digits, '.', '_' and '-', and"
              + " does not start with __.");
    }
    return topic;
  }

  /**
   * Returns a helper that gives consumers this long to catch up at a test's end: 10 seconds by
   * default.
   */
  @CheckReturnValue
  public Kafka catchUpTimeout(Duration limit) {
    requireNonNull(limit, "limit");
    return new Kafka(initial, () -> limit);
  }

  /**
   * Returns {@code host:port} for a client's {@code bootstrap.servers}. The port, and every
   * connection through it, ends with {@code t}.
   */
  public String bootstrapServers(TestScope t) {
    Broker broker = isolator.copy(t);
    return Actions.unchecked("Cannot open a port for " + t, () -> broker.address(t));
  }

  @Override
  public String kind() {
    return "kafka";
  }

  @Override
  public ServiceAddress serviceAddress(TestScope t) {
    return ServiceAddress.of("kafka://" + bootstrapServers(t));
  }

  /** Sends a record, and returns when the broker has it. The key chooses the partition. */
  public void send(TestScope t, String topic, @Nullable String key, @Nullable String value) {
    isolator.copy(t).send(legal(topic), Entry.of(key, value));
  }

  /** Returns all of a topic's committed records, the parent's too, oldest first. */
  public List<KafkaRecord> records(TestScope t, String topic) {
    return since(State.EMPTY, isolator.copy(t).current(), legal(topic));
  }

  /** Like {@link #await(TestScope, String, int, Duration)}, for 10 seconds. */
  public List<KafkaRecord> await(TestScope t, String topic, int count) {
    return await(t, topic, count, Waits.RECORDS.duration());
  }

  /**
   * Waits until a topic has got at least {@code count} committed records since {@code t} began, and
   * returns all that it has got, oldest first.
   *
   * @throws AssertionError after the limit, with what did arrive on any topic
   */
  public List<KafkaRecord> await(TestScope t, String topic, int count, Duration limit) {
    State start = isolator.startOf(t);
    Broker broker = isolator.copy(t);
    State now = broker.await(state -> since(start, state, legal(topic)).size() >= count, limit);
    List<KafkaRecord> arrived = since(start, now, topic);
    if (arrived.size() < count) {
      List<String> lines = Reports.changes(start, now);
      throw new AssertionError(
          "Waited "
              + limit.toMillis()
              + " ms for "
              + count
              + (count == 1 ? " record" : " records")
              + " on the topic "
              + topic
              + ", and got "
              + arrived.size()
              + ". "
              + (lines.isEmpty()
                  ? "Nothing has arrived on any of " + now.topics().keySet() + "."
                  : "What did arrive:\n  " + String.join("\n  ", lines)));
    }
    return arrived;
  }

  private static List<KafkaRecord> since(State start, State now, String topic) {
    return now.addedSince(start, topic).stream()
        .map(
            entry ->
                new KafkaRecord(
                    entry.partition(),
                    Entry.text(entry.key()),
                    Entry.text(entry.value()),
                    entry.headerTexts()))
        .toList();
  }

  /** Saves the topics, records and committed offsets of {@code t}'s broker. */
  public Snapshot snapshot(TestScope t) {
    return new Saved(isolator.copy(t).current());
  }

  /**
   * Puts {@code t}'s broker in a state from {@link #snapshot}. Records that have to be written
   * again reach running consumers again.
   */
  public void restore(TestScope t, Snapshot snapshot) {
    if (!(snapshot instanceof Saved saved)) {
      throw new IllegalArgumentException("The snapshot was not taken by a Kafka helper.");
    }
    isolator.copy(t).restore(saved.state);
  }

  /** Leaves {@code t}'s broker with the declared topics, empty. */
  public void reset(TestScope t) {
    isolator.copy(t).restore(initial);
  }

  @Override
  public Context beforeSuite(Context ctx, TestScope t) {
    Context opened =
        isolator.open(
            ctx,
            t,
            Placement.of(ctx, this)
                .map(placed -> ServedBroker.copies(placed, catchUpTimeout))
                .orElseGet(() -> new BrokerCopies(pool(t), initial, catchUpTimeout)));
    isolator.copy(t); // a topic that the broker refuses fails the set-up
    return opened;
  }

  @Override
  public Context beforeEachSuite(Context ctx, TestScope t) {
    return isolator.enter(ctx, t);
  }

  @Override
  public Context beforeTest(Context ctx, TestScope t) {
    return isolator.enter(ctx, t);
  }

  @Override
  public Context beforeSubtest(Context ctx, TestScope t) {
    return isolator.enter(ctx, t);
  }

  private record Saved(State state) implements Snapshot {
    @Override
    public String toString() {
      return "a snapshot of a Kafka broker";
    }
  }

  private static BrokerPool pool(TestScope t) {
    return t.lasting()
        .servers()
        .shared(POOL, run -> Actions.reported(run, "server", "Kafka", () -> BrokerPool.start(run)));
  }
}
