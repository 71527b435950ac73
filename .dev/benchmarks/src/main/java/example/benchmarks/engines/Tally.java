package example.benchmarks.engines;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.concurrent.atomic.AtomicLong;

/** Counts the bodies and hooks that ran in a measured JVM. */
public final class Tally {
  private static final AtomicLong BODIES = new AtomicLong();
  private static final AtomicLong HOOKS = new AtomicLong();

  private Tally() {}

  public static void body(int blockMillis) throws InterruptedException {
    if (blockMillis > 0) {
      Thread.sleep(blockMillis);
    }
    BODIES.incrementAndGet();
  }

  public static void hook() {
    HOOKS.incrementAndGet();
  }

  /** Prints the counts and Linux's figure for peak memory, with nothing that is slow to load. */
  @SuppressWarnings("UnnecessaryStringBuilder")
  public static void printAndExit(long passed) throws IOException {
    System.out.println(
        new StringBuilder("tally ")
            .append(passed)
            .append(' ')
            .append(BODIES)
            .append(' ')
            .append(HOOKS));
    try (InputStream status = new FileInputStream("/proc/self/status")) {
      status.transferTo(System.out);
    }
    System.exit(0);
  }
}
