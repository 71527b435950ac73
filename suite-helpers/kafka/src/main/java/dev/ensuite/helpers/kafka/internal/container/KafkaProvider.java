package dev.ensuite.helpers.kafka.internal.container;
import dev.ensuite.helpers.services.spi.ServiceProvider;
import dev.ensuite.helpers.services.spi.Addressable;

import dev.ensuite.helpers.kafka.Kafka;
/** Offers the helper to the sandbox. */
public final class KafkaProvider implements ServiceProvider {
  @Override public String kind() { return "kafka"; }

  @Override public Class<? extends Addressable> helperType() { return Kafka.class; }
}
