package dev.ensuite.helpers.sandbox;

import java.time.Duration;
import java.util.concurrent.TimeUnit;

/**
 * What it has cost that tests had to wait for a lane. Only time in which the processors had room
 * for another test counts, since a further lane makes a busy JVM no faster. Not thread-safe.
 */
final class Waiting {
  private static final long SAMPLE_NANOS = TimeUnit.MILLISECONDS.toNanos(250);

  // The servers need the rest.
  private static final double FULL_LOAD = 0.8;

  // A test that spins until another has begun must not wait for ever.
  private static final double LEAST_ROOM = 0.1;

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
      double cores = Runtime.getRuntime().availableProcessors();
      double idleCores = cores * FULL_LOAD - (double) (cpu - cpuAtSample) / (now - sampledAt);
      costNanos += (long) (waitedSinceSample * Math.min(1, Math.max(LEAST_ROOM, idleCores)));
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
