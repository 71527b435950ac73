package dev.ensuite.helpers.services.spi;

import static java.util.Objects.requireNonNull;

import dev.ensuite.helpers.services.internal.Daemons;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * Says what a slow piece of work is doing: after three seconds, and then every five, until it is
 * closed. Quick work prints nothing.
 */
public final class Progress implements AutoCloseable {
  private static final int FIRST_SECONDS = 3;
  private static final int LATER_SECONDS = 5;
  private static final int MAX_CHARS = 200;

  private final CountDownLatch closed = new CountDownLatch(1);
  private volatile Supplier<String> place = () -> "";

  /** {@code doing} is a phrase such as "unpacking PostgreSQL". */
  public Progress(String doing) {
    Daemons.start("ensuite-progress", () -> report(doing));
  }

  /** Sets what tells how far the work is. It is asked on another thread. */
  public void at(Supplier<String> place) {
    this.place = requireNonNull(place, "place");
  }

  private void report(String doing) {
    long start = System.nanoTime();
    try {
      for (int wait = FIRST_SECONDS; !closed.await(wait, TimeUnit.SECONDS); wait = LATER_SECONDS) {
        String at = place.get();
        System.err.println(
            "Ensuite: "
                + doing
                + " ("
                + TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - start)
                + " s)"
                + (at.isEmpty() ? "" : ": " + at.substring(0, Math.min(MAX_CHARS, at.length()))));
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void close() {
    closed.countDown();
  }
}
