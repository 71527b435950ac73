package dev.ensuite.helpers.sandbox;

import dev.ensuite.helpers.services.spi.Patience;

/** The limits of this module's waits. */
final class Waits {
  /**
   * For the tasks that a test has given to the application's executors. One may be a worker that
   * never ends.
   */
  static final Patience TASKS = Patience.ofMillis(5000);

  /** For either side of a connection that is led to a lane. */
  static final Patience CONNECT = Patience.ofMillis(30_000);

  /** For a process that takes no more connections to exit. */
  static final Patience EXIT = Patience.ofMillis(2000);

  /** For an application's listeners to get partitions, which one may never do. */
  static final Patience JOIN = Patience.ofMillis(10_000);

  private Waits() {}
}
