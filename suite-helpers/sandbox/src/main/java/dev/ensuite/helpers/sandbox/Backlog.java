package dev.ensuite.helpers.sandbox;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.services.spi.Patience;
import java.util.function.LongSupplier;

/** The tasks of an executor, of which only their number is known. For one scope at a time. */
final class Backlog {
  private final LongSupplier unfinished;

  /** Workers that are meant to go on: no more than the fewest that it has seen. */
  private long lasting;

  Backlog(LongSupplier unfinished) {
    this.unfinished = unfinished;
    this.lasting = unfinished.getAsLong();
  }

  void await(TestScope t) {
    Patience.Limit limit = Waits.TASKS.start();
    long now = unfinished.getAsLong();
    while (now > lasting && limit.pause()) {
      now = unfinished.getAsLong();
    }
    Lane.warnOfOverdue(t.toString(), now - lasting);
    lasting = Math.max(0, now);
  }
}
