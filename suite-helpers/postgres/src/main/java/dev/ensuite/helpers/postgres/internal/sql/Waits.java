package dev.ensuite.helpers.postgres.internal.sql;

import dev.ensuite.helpers.services.spi.Patience;

/** The limits of this module's waits. */
public final class Waits {
  /** For a server to start. */
  public static final Patience START = Patience.ofMillis(60_000);

  /** For a program such as initdb to finish. */
  public static final Patience PROGRAM = Patience.ofMillis(120_000);

  /** For a session that has been terminated to exit. */
  public static final Patience EXIT = Patience.ofMillis(20_000);

  /** For one whose client has closed it, before a database that is in use is copied another way. */
  public static final Patience CLOSING = Patience.ofMillis(200);

  /** For a lock that a restore needs. */
  public static final Patience LOCK = Patience.ofMillis(3000);

  /** For work that happens to be in progress on an outer connection, such as a scheduler's. */
  public static final Patience WORK = Patience.ofMillis(750);

  /** For the answer to a statement of ours on such a connection. */
  public static final Patience ANSWER = Patience.ofMillis(10_000);

  /** For a client to show which thread it is. */
  public static final Patience SENDER = Patience.ofMillis(500);

  /** A connection made this shortly before a scope began counts as made in it. */
  public static final Patience NEW = Patience.ofMillis(20);

  /** Until HikariCP checks a connection that we had to end. It trusts one for 500 ms. */
  public static final Patience POOL_TRUST = Patience.ofMillis(600);

  private Waits() {}
}
