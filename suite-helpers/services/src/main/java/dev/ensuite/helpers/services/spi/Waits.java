package dev.ensuite.helpers.services.spi;

/** The limits of this package's waits. */
final class Waits {
  /** For work that happens to be in progress when a test ends, such as a scheduler's. */
  static final Patience TRANSACTION = Patience.ofMillis(750);

  /** For a change to come again by itself, where its sender is not known. */
  static final Patience BEAT = Patience.ofMillis(6000);

  /** For a server to take a connection. */
  static final Patience CONNECT = Patience.ofMillis(10_000);

  /** For the port of a container that has stopped to drop a connection. */
  static final Patience DROP = Patience.ofMillis(200);

  private Waits() {}
}
