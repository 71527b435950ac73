package dev.ensuite.helpers.kafka.internal.copies;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.kafka.internal.model.State;
import dev.ensuite.helpers.services.spi.Copies;
import dev.ensuite.helpers.services.spi.Messages;
import java.util.List;
import java.util.Optional;

/** Where brokers come from. All are saved and restored alike. */
public interface Brokers extends Copies<Broker, State> {
  @Override
  default State snapshot(Broker broker, TestScope owner) {
    return broker.current();
  }

  @Override
  default void restore(Broker broker, State state) {
    broker.restore(state);
  }

  @Override
  default Optional<String> changes(Broker broker, State since) {
    List<String> topics = broker.current().changedSince(since);
    return topics.isEmpty() ? Optional.empty() : Optional.of(Messages.naming("topic", topics));
  }
}
