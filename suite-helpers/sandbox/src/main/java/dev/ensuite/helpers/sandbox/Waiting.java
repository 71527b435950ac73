package dev.ensuite.helpers.sandbox;

import java.time.Duration;
import java.util.concurrent.TimeUnit;

/**
 * What it has cost that tests had to wait for a lane. Time in which the processors were busy hardly
 * counts, since a further lane would then make the run no faster. Not thread-safe.
 */
final class Waiting {
  private static final long SAMPLE_NANOS = TimeUnit.MILLISECONDS.toNanos(250);

  // The servers need the rest.
  private static final double FULL_LOAD = 0.8;

  // A test that spins until another has begun must not wait for ever.
  private static final int BUSY_DIVISOR = 10;

  private long countedUntil = System.nanoTime();
  private long sampledAt = countedUntil;
  private long cpuAtSample = cpuNanos();
  private long waitedSinceSample;
  private long costNanos;

  /** Notes a wait. Where several overlap, the time counts once. */
  void add(long since, long now) {
    waitedSinceSample += now - (since - countedUntil > 0 ? since : countedUntil);
    countedUntil = now;
    if (now - sampledAt >= SAMPLE_NANOS) {
      long cpu = cpuNanos();
      int cores = Runtime.getRuntime().availableProcessors();
      boolean busy = cpu - cpuAtSample > FULL_LOAD * cores * (now - sampledAt);
      costNanos += busy ? waitedSinceSample / BUSY_DIVISOR : waitedSinceSample;
      waitedSinceSample = 0;
      sampledAt = now;
      cpuAtSample = cpu;
    }
  }

  long costNanos() {
    return costNanos;
  }

  private static long cpuNanos() {
    return ProcessHandle.current().info().totalCpuDuration().orElse(Duration.ZERO).toNanos();
  }
}
