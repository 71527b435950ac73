package dev.ensuite.helpers.kafka.internal.copies;

import dev.ensuite.helpers.services.spi.Patience;

/** The limits of this module's waits. */
public final class Waits {
  /**
   * For records that a test awaits, and for consumers to catch up, unless a helper says otherwise.
   */
  public static final Patience RECORDS = Patience.ofMillis(10_000);

  /**
   * For the commit of a record whose consumer has gone on polling. It may have handed it to a
   * thread.
   */
  static final Patience COMMIT = Patience.ofMillis(3000);

  /** For the members and transactions of a scope that has ended to be gone. */
  static final Patience EVICTION = Patience.ofMillis(20_000);

  /** Inside the broker, for its parts to agree. */
  static final Patience BROKER = Patience.ofMillis(30_000);

  /** For the broker's JVM to start or to answer. */
  static final Patience ANSWER = Patience.ofMillis(120_000);

  private Waits() {}
}
