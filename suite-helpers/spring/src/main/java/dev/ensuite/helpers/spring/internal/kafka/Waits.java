package dev.ensuite.helpers.spring.internal.kafka;

import dev.ensuite.helpers.services.spi.Patience;

/** The limits of this module's waits. */
final class Waits {
  /** For a listener to get partitions, which one may never do. */
  static final Patience JOIN = Patience.ofMillis(5000);

  /** For Kafka Streams to join its group and fill its stores. */
  static final Patience STREAMS = Patience.ofMillis(60_000);

  private Waits() {}
}
