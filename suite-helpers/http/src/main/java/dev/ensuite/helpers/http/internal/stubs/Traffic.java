package dev.ensuite.helpers.http.internal.stubs;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** The replies that one scope still has under way, so that they end when it does. */
public final class Traffic {
  private static final long FINISH_MILLIS = 200;
  private static final long INTERRUPTED_MILLIS = 500;

  private final CountDownLatch ended = new CountDownLatch(1);

  // Both guarded by this.
  private final Set<Thread> responding = new HashSet<>();
  private final List<Runnable> streamEnds = new ArrayList<>();

  public boolean hasEnded() {
    return ended.getCount() == 0;
  }

  public synchronized void enter() {
    responding.add(Thread.currentThread());
  }

  public synchronized void leave() {
    responding.remove(Thread.currentThread());
    Thread.interrupted();
    notifyAll();
  }

  /** Returns false if the scope ended first. */
  public boolean pause(Duration delay) throws InterruptedException {
    return delay.isZero() || !ended.await(delay.toNanos(), TimeUnit.NANOSECONDS);
  }

  public synchronized void atEnd(Runnable endStream) {
    if (hasEnded()) {
      endStream.run();
    } else {
      streamEnds.add(endStream);
    }
  }

  public synchronized void endStreams() {
    streamEnds.forEach(Runnable::run);
    streamEnds.clear();
  }

  /** Lets responders finish, as their failures belong to the scope, and then interrupts them. */
  synchronized void end() throws InterruptedException {
    ended.countDown();
    endStreams();
    awaitResponders(FINISH_MILLIS);
    responding.forEach(Thread::interrupt);
    awaitResponders(INTERRUPTED_MILLIS);
  }

  private void awaitResponders(long millis) throws InterruptedException {
    long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(millis);
    while (!responding.isEmpty() && deadline - System.nanoTime() > 0) {
      TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
    }
  }
}
