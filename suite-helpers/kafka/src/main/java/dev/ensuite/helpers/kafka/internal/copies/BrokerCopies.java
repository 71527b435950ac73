package dev.ensuite.helpers.kafka.internal.copies;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.kafka.internal.model.Group;
import dev.ensuite.helpers.kafka.internal.model.State;
import dev.ensuite.helpers.kafka.internal.model.Topic;
import dev.ensuite.helpers.services.spi.Copies;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The pool, as one helper uses it. */
public record BrokerCopies(Brokers pool, State initial, Supplier<Duration> catchUpTimeout)
    implements Copies<Broker, State> {
  @Override
  public Broker acquire(@Nullable State state) throws Exception {
    return pool.acquire(state == null ? initial : state);
  }

  @Override
  public void release(Broker broker, State start) throws Exception {
    pool.release(broker, start);
  }

  @Override
  public State snapshot(Broker broker, TestScope owner) {
    return pool.snapshot(broker, owner);
  }

  @Override
  public void restore(Broker broker, State state) {
    pool.restore(broker, state);
  }

  /**
   * A topic that the application reads is left as it is. Its listeners have dealt with the set-up's
   * records, and would do so a second time.
   */
  @Override
  public void carry(Broker broker, State from, State to) {
    State now = broker.current();
    State wanted = now;
    for (Map.Entry<String, Topic> topic : to.topics().entrySet()) {
      if (!now.isBeingRead(topic.getKey())) {
        wanted = wanted.with(topic.getKey(), topic.getValue());
      }
    }
    // A consumer that has been stopped for this goes on from where the set-up left it.
    Map<String, Group> groups = new TreeMap<>(now.groups());
    to.groups()
        .forEach(
            (id, group) ->
                groups.merge(id, group, (has, its) -> has.members().isEmpty() ? its : has));
    pool.restore(broker, new State(wanted.topics(), groups, wanted.transactions()));
  }

  @Override
  public Optional<String> changes(Broker broker, State since) {
    return pool.changes(broker, since);
  }

  @Override
  public State current(Broker broker) {
    return broker.current();
  }

  @Override
  public List<String> describe(Broker broker, State since) {
    return Reports.changes(since, broker.current());
  }

  @Override
  public Optional<String> command(Broker broker, TestScope t) throws IOException {
    return Optional.of("kcat -L -b " + broker.address(t));
  }

  @Override
  public void settle(Broker broker, TestScope t, boolean ending) {
    broker.awaitConsumers(t, ending, catchUpTimeout.get());
  }

  /** A producer that a cleanup has closed may only then have sent its last records. */
  @Override
  public void disconnect(Broker broker, TestScope t) throws IOException {
    boolean hadClients = broker.hasPortFor(t);
    broker.disconnect(t);
    if (hadClients) {
      broker.awaitConsumers(t, true, catchUpTimeout.get());
    }
  }
}
