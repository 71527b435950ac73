package dev.ensuite.helpers.expect;

import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** Interrupts the thread that made it, when one of its attempts runs past a deadline. */
final class Cutoff implements AutoCloseable {
  // An attempt that begins at the last moment still gets a fair try.
  private static final long LEAST_NANOS = TimeUnit.MILLISECONDS.toNanos(250);

  private final Thread target = Thread.currentThread();
  private final long deadline;

  // All guarded by this.
  private long due;
  private boolean attempting;
  private boolean cut;
  private boolean closed;

  Cutoff(Duration time) {
    deadline = System.nanoTime() + Math.min(TimeUnit.NANOSECONDS.convert(time), Long.MAX_VALUE / 2);
    Thread watcher = new Thread(this::watch, "ensuite-eventually");
    watcher.setDaemon(true);
    watcher.start();
  }

  synchronized void begin() {
    long least = System.nanoTime() + LEAST_NANOS;
    due = least - deadline > 0 ? least : deadline;
    attempting = true;
    notifyAll();
  }

  /** Returns whether the attempt was cut off, and then takes the interrupt back. */
  synchronized boolean end() {
    attempting = false;
    if (cut) {
      Thread.interrupted();
    }
    return cut;
  }

  private synchronized void watch() {
    try {
      while (!closed) {
        long left = due - System.nanoTime();
        if (attempting && left <= 0) {
          cut = true;
          target.interrupt();
          return;
        }
        TimeUnit.NANOSECONDS.timedWait(this, attempting ? left : Long.MAX_VALUE);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    notifyAll();
  }
}
