package dev.ensuite.helpers.http.internal.stubs;

import dev.ensuite.helpers.services.spi.Messages;
import dev.ensuite.helpers.services.spi.Patience;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** The replies that one scope still has under way, so that they end when it does. */
public final class Traffic {
  // The limits of this module's waits: for a responder to finish, and to heed an interrupt.
  private static final Patience FINISH = Patience.ofMillis(200);
  private static final Patience INTERRUPTED = Patience.ofMillis(500);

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
    awaitResponders(FINISH);
    responding.forEach(Thread::interrupt);
    awaitResponders(INTERRUPTED);
    if (!responding.isEmpty()) {
      Messages.warn(
          INTERRUPTED.ranOut(
              "a mock's responder goes on after its test, as it has not heeded an interrupt"));
    }
  }

  private void awaitResponders(Patience limit) throws InterruptedException {
    long deadline = System.nanoTime() + limit.duration().toNanos();
    while (!responding.isEmpty() && deadline - System.nanoTime() > 0) {
      TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
    }
  }
}
