package dev.ensuite.helpers.time;

import static java.util.Objects.requireNonNull;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;

/**
 * Clocks for tests, in UTC and safe on any thread. A clock from {@code withZone} shares its time
 * with the original.
 */
public final class Clocks {
  private Clocks() {}

  /** Returns a clock that always reads {@code now}. */
  public static Clock fixed(Instant now) {
    return Clock.fixed(now, ZoneOffset.UTC);
  }

  /** Returns a clock that is at {@code start} now, runs at the real pace, and never goes back. */
  public static Clock running(Instant start) {
    requireNonNull(start, "start");
    long origin = System.nanoTime();
    InstantSource source = () -> start.plusNanos(System.nanoTime() - origin);
    return source.withZone(ZoneOffset.UTC);
  }

  /** Like {@link #ticking(Instant, Duration)}, by one second. */
  public static Clock ticking(Instant start) {
    return ticking(start, Duration.ofSeconds(1));
  }

  /** Returns a clock whose first reading is {@code start}, and each later one {@code step} more. */
  public static Clock ticking(Instant start, Duration step) {
    requireNonNull(start, "start");
    requireNonNull(step, "step");
    AtomicLong readings = new AtomicLong();
    InstantSource source = () -> start.plus(step.multipliedBy(readings.getAndIncrement()));
    return source.withZone(ZoneOffset.UTC);
  }

  /** Returns a clock that stays at {@code start} until it is moved. */
  public static ManualClock manual(Instant start) {
    return new ManualClock(new AtomicReference<>(requireNonNull(start, "start")), ZoneOffset.UTC);
  }
}
