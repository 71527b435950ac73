package dev.ensuite.helpers.kafka.internal.container;

import dev.ensuite.helpers.kafka.Kafka;
import dev.ensuite.helpers.kafka.internal.copies.ServedBroker;
import dev.ensuite.helpers.services.spi.Addressable;
import dev.ensuite.helpers.services.spi.DeclaredContainer;
import dev.ensuite.helpers.services.spi.ServiceProvider;
import java.util.Optional;

/** Offers the helper to the sandbox. */
public final class KafkaProvider implements ServiceProvider {
  @Override
  public String kind() {
    return "kafka";
  }

  @Override
  public Class<? extends Addressable> helperType() {
    return Kafka.class;
  }

  @Override
  public Optional<String> cannotRestore(DeclaredContainer container) {
    return ServedBroker.of(container.id()).isPresent()
        ? Optional.empty()
        : Optional.of(
            "only a broker of Ensuite's own can be restored, as with ensuite.containers=replace");
  }
}
