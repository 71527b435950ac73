package dev.ensuite.internal.schedule;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Runs jobs on threads of their own, at most {@code cap} at a time. A job that waits, for children
 * or for a claim, keeps its thread and gives up its slot, so any tree of jobs ends at a cap of 1.
 *
 * <p>A free slot goes first to a job that wants to go on, then to the newest batch. That finishes
 * open scopes before it opens more, and no batch has more than {@code cap} jobs open. That bounds
 * the threads and resources in use.
 */
public final class Scheduler {
  private final int cap;
  private final ThreadFactory threads;
  private final ReentrantLock lock = new ReentrantLock();
  private final CountDownLatch ended = new CountDownLatch(1);
  private volatile @Nullable Throwable crash;
  private final @Nullable ClassLoader loader = Thread.currentThread().getContextClassLoader();

  // All guarded by lock.
  private final Claims claims = new Claims();
  private final Deque<Waiter> waiters = new ArrayDeque<>();
  private final Deque<Batch> batches = new ArrayDeque<>();
  private final Deque<Worker> idle = new ArrayDeque<>();
  private final IdentityHashMap<Job, Batch> begun = new IdentityHashMap<>();
  private int free;

  public Scheduler(int cap, ThreadFactory threads) {
    this.cap = cap;
    this.threads = threads;
    this.free = cap;
  }

  /** Starts the job that all others descend from. Call once. */
  public void start(Job root) {
    lock.lock();
    try {
      batches.push(new Batch(new ArrayDeque<>(List.of(root)), null));
      dispatch();
    } finally {
      lock.unlock();
    }
  }

  /** Waits for the root job, and returns whether it has ended. */
  public boolean awaitEnd(long millis) throws InterruptedException {
    boolean hasEnded = ended.await(millis, TimeUnit.MILLISECONDS);
    if (crash != null) {
      throw new IllegalStateException("Ensuite could not finish the run", crash);
    }
    return hasEnded;
  }

  /**
   * Lends the caller's slot to the jobs, and returns with a slot when they have all ended. Each
   * leaves the queue as it starts.
   */
  public void runAll(Deque<Job> jobs) {
    lock.lock();
    try {
      Waiter caller = new Waiter(null);
      batches.push(new Batch(jobs, caller));
      caller.await();
    } finally {
      lock.unlock();
    }
  }

  /** Takes what the claim lacks. The caller holds no slot while it waits. */
  public void acquire(Claim claim) {
    lock.lock();
    try {
      if (!claims.tryTake(claim)) {
        Waiter caller = new Waiter(claim);
        claims.announce(claim);
        waiters.add(caller);
        caller.await();
      }
    } finally {
      lock.unlock();
    }
  }

  /** Lets exclusive claims in, and with {@code locksToo} gives up the whole claim. */
  public void release(Claim claim, boolean locksToo) {
    lock.lock();
    try {
      if (locksToo) {
        claims.release(claim);
      } else {
        claims.leaveGate(claim);
      }
      dispatch();
    } finally {
      lock.unlock();
    }
  }

  /** Gives a running job, with its slot, to a new thread. */
  public void takeOver(Job job) {
    new Worker(job).start();
  }

  private void dispatch() {
    while (free > 0) {
      Waiter waiter = nextWaiter();
      Job job = waiter == null ? nextJob() : null;
      if (waiter != null) {
        waiter.granted = true;
        waiter.wake.signal();
      } else if (job == null) {
        return;
      } else if (idle.isEmpty()) {
        new Worker(job).start();
      } else {
        Worker worker = idle.pop();
        worker.next = job;
        worker.wake.signal();
      }
      free--;
    }
  }

  private @Nullable Waiter nextWaiter() {
    for (Iterator<Waiter> all = waiters.iterator(); all.hasNext(); ) {
      Waiter waiter = all.next();
      if (claims.tryTake(waiter.claim)) {
        all.remove();
        return waiter;
      }
    }
    return null;
  }

  private @Nullable Job nextJob() {
    for (Iterator<Batch> all = batches.iterator(); all.hasNext(); ) {
      Batch batch = all.next();
      for (Iterator<Job> queued = batch.queued.iterator(); queued.hasNext() && batch.open < cap; ) {
        Job job = queued.next();
        if (claims.tryTake(job.claim())) {
          queued.remove();
          batch.open++;
          begun.put(job, batch);
          if (batch.queued.isEmpty()) {
            all.remove();
          }
          return job;
        }
      }
    }
    return null;
  }

  /** Jobs submitted together, and who waits for them. */
  private static final class Batch {
    private final Deque<Job> queued;
    private final @Nullable Waiter caller;
    private int open;

    private Batch(Deque<Job> jobs, @Nullable Waiter caller) {
      this.queued = jobs;
      this.caller = caller;
    }
  }

  private final class Waiter {
    final Condition wake = lock.newCondition();
    final @Nullable Claim claim;
    boolean granted;

    Waiter(@Nullable Claim claim) {
      this.claim = claim;
    }

    void await() {
      free++;
      dispatch();
      while (!granted) {
        wake.awaitUninterruptibly();
      }
    }
  }

  private final class Worker implements Runnable {
    final Condition wake = lock.newCondition();
    @Nullable Job next;

    Worker(Job first) {
      this.next = first;
    }

    void start() {
      Thread thread = threads.newThread(this);
      thread.setContextClassLoader(loader);
      thread.start();
    }

    @Override
    public void run() {
      try {
        Job job = next;
        while (job != null && job.run()) {
          job = finish(job);
        }
      } catch (Throwable e) {
        crash = e;
        ended.countDown();
      }
    }

    /** Gives up the slot, and returns the next job or null when there will be none. */
    private @Nullable Job finish(Job job) {
      lock.lock();
      try {
        Batch batch = requireNonNull(begun.remove(job));
        batch.open--;
        if (batch.caller == null) {
          ended.countDown();
          for (Worker worker : idle) {
            worker.wake.signal();
          }
          return null;
        }
        if (batch.open == 0 && batch.queued.isEmpty()) {
          waiters.add(batch.caller);
        }
        next = null;
        idle.push(this);
        free++;
        dispatch();
        while (next == null && ended.getCount() > 0) {
          wake.awaitUninterruptibly();
        }
        return next;
      } finally {
        lock.unlock();
      }
    }
  }
}
