package dev.ensuite.helpers.redis.internal;

import dev.ensuite.helpers.services.spi.Patience;

/** The limits of this module's waits. */
final class Waits {
  /** For a server to start. */
  static final Patience START = Patience.ofMillis(60_000);

  /** For a server to answer. */
  static final Patience ANSWER = Patience.ofMillis(20_000);

  /** For a server that is not ours to be free. */
  static final Patience TURN = Patience.ofMillis(60_000);

  /** Redis gives the time to live, so two readings of one expiry differ by as much as they took. */
  static final Patience READING = Patience.ofMillis(50);

  private Waits() {}
}
