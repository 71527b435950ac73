package dev.ensuite.internal.stray;

import dev.ensuite.internal.config.Warnings;
import java.util.concurrent.atomic.AtomicInteger;

/** A daemon thread that runs tests, and passes over the interrupts that are not meant for them. */
public final class TestThread extends Thread {
  private static final AtomicInteger COUNT = new AtomicInteger();

  private final Object lock = new Object();
  private boolean shielded; // guarded by lock

  public TestThread(Runnable work) {
    // Inheritable thread-locals would pass from the test that happens to cause the thread.
    super(Uncaught.GROUP, work, "ensuite-" + COUNT.incrementAndGet(), 0, false);
    setDaemon(true);
  }

  /**
   * Runs the engine's reporting with no interrupt set, and none let through. One would close the
   * channel on which a tool sends its results.
   */
  public static void shielded(Runnable reporting) {
    shield(true);
    boolean interrupted = interrupted();
    try {
      reporting.run();
    } finally {
      shield(false);
      if (interrupted) {
        currentThread().interrupt();
      }
    }
  }

  private static void shield(boolean on) {
    if (currentThread() instanceof TestThread own) {
      synchronized (own.lock) {
        own.shielded = on;
      }
    }
  }

  /** Interrupts for the engine's own reasons. */
  public static void interruptAnyway(Thread thread) {
    if (thread instanceof TestThread ours) {
      ours.deliver();
    } else {
      thread.interrupt();
    }
  }

  private void deliver() {
    super.interrupt();
  }

  @Override
  public void interrupt() {
    if (currentThread() == this) {
      deliver();
      return;
    }
    String sender = StrayInterrupts.endedSender(this);
    if (sender != null) {
      Warnings.once(
          "a thread that "
              + sender
              + " left running tried to interrupt a later test, and was ignored. If it did so for"
              + " the later test, give it that task through ctx.wrap.");
      return;
    }
    synchronized (lock) {
      if (!shielded) {
        deliver();
      }
    }
  }
}
