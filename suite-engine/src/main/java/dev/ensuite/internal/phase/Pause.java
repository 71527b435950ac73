package dev.ensuite.internal.phase;

import dev.ensuite.internal.config.Durations;
import dev.ensuite.internal.failure.Untrusted;
import dev.ensuite.internal.time.Budget;
import dev.ensuite.internal.time.Stop;
import dev.ensuite.internal.tree.ScopeNode;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** Holds a failed scope before its teardown, so that a person can look at its servers. */
final class Pause {
  private static final Duration LIMIT_WITHOUT_TIMEOUT = Duration.ofMinutes(10);
  private static final long POLL_MILLIS = 50;
  // One at a time, or Enter would not say which scope it is for.
  private static final ReentrantLock TURN = new ReentrantLock();

  private Pause() {}

  /** The time does not count against {@code budget}. */
  static void hold(ScopeNode node, Stop stop, Budget budget) {
    budget.pause();
    TURN.lock();
    try {
      if (stop.abortReason() == null) {
        hold(node, stop);
      }
    } finally {
      TURN.unlock();
      budget.resume();
    }
  }

  private static void hold(ScopeNode node, Stop stop) {
    Duration limit = Objects.requireNonNullElse(node.settings().timeout, LIMIT_WITHOUT_TIMEOUT);
    // Maven talks to its fork through standard input, and leaves the terminal alone.
    boolean forked = System.getProperty("sun.java.command", "").contains("surefire");
    InputStream terminal = forked ? openTerminal() : null;
    InputStream keys = forked ? terminal : System.in;
    node.showNow(
        "PAUSED: " + node + " has failed: " + Untrusted.text(node.results().failures().get(0)),
        "Its servers stay up for "
            + Durations.format(limit)
            + ", or until "
            + (keys == null ? "" : "Enter or ")
            + "an interrupt.");
    Thread.interrupted();
    long start = System.nanoTime();
    try (terminal) {
      while (System.nanoTime() - start < limit.toNanos()
          && stop.abortReason() == null
          && !hasEnter(keys)) {
        Thread.sleep(POLL_MILLIS);
      }
    } catch (InterruptedException | IOException end) {
      // Teardown follows.
    }
  }

  private static @Nullable InputStream openTerminal() {
    try {
      return new FileInputStream("/dev/tty");
    } catch (IOException none) {
      return null;
    }
  }

  private static boolean hasEnter(@Nullable InputStream keys) {
    try {
      while (keys != null && keys.available() > 0) {
        int key = keys.read();
        if (key < 0 || key == '\n') {
          return key == '\n';
        }
      }
      return false;
    } catch (IOException closed) {
      return false;
    }
  }
}
