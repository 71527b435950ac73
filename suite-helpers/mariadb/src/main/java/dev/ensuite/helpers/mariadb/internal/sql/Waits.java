package dev.ensuite.helpers.mariadb.internal.sql;

import dev.ensuite.helpers.services.spi.Patience;

/** The limits of this module's waits. */
public final class Waits {
  /** For a server to start, or to make its first data folder. */
  public static final Patience START = Patience.ofMillis(120_000);

  /** For a session that has been killed to roll back. */
  public static final Patience EXIT = Patience.ofMillis(20_000);

  /** For a transaction that is in the log to show in its tables. */
  public static final Patience COMMIT = Patience.ofMillis(20_000);

  /** For a lock that a restore needs. */
  public static final Patience LOCK = Patience.ofMillis(3000);

  /** For a statement that is running on an outer connection as a test ends. */
  public static final Patience STATEMENT = Patience.ofMillis(750);

  /** For the answer to a statement of ours on such a connection. */
  public static final Patience ANSWER = Patience.ofMillis(10_000);

  /** For the other threads to leave the driver, which shows who has sent a statement. */
  public static final Patience SENDER = Patience.ofMillis(100);

  private Waits() {}
}
