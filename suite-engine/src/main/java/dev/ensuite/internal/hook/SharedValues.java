package dev.ensuite.internal.hook;

import static java.util.Objects.requireNonNull;

import dev.ensuite.Factory;
import dev.ensuite.TestScope;
import dev.ensuite.internal.config.Durations;
import dev.ensuite.internal.config.Mistake;
import dev.ensuite.internal.context.Bindings;
import dev.ensuite.internal.failure.Failures;
import dev.ensuite.internal.failure.Untrusted;
import dev.ensuite.internal.stray.Origins;
import dev.ensuite.internal.stray.Uncaught;
import dev.ensuite.internal.time.Budget;
import dev.ensuite.internal.tree.ScopeExit;
import dev.ensuite.internal.tree.ScopeNode;
import java.time.Duration;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.StringJoiner;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.opentest4j.TestAbortedException;

/**
 * The values that are made once a run. Each is made on a thread of its own, so that a caller's
 * timeout or interrupt cannot fail it for everyone else.
 */
public final class SharedValues {
  private static final long GRACE_MILLIS = 5000;

  private final TestScope run;
  private final ScopeNode node;

  // Guarded by this, as is each start's waitingFor.
  private final IdentityHashMap<Object, Start> starts = new IdentityHashMap<>();
  private boolean closed;

  SharedValues(TestScope run, ScopeNode node) {
    this.run = run;
    this.node = node;
  }

  @SuppressWarnings("unchecked") // a key is tied to its value's type
  public <V> V get(Object key, String label, Factory<V> factory) {
    Start asker = currentStart();
    Start start;
    synchronized (this) {
      start = starts.get(key);
      if (start == null) {
        if (closed) {
          throw new Mistake(
              "The shared " + label + " was first asked for after the run's teardown began.");
        }
        start = new Start(label, requireNonNull(factory, "factory"));
        starts.put(key, start);
        start.start();
      }
      if (asker != null) {
        refuseCycle(asker, start);
        asker.waitingFor = start;
      }
    }
    try {
      return (V) start.await();
    } finally {
      synchronized (this) {
        if (asker != null) {
          asker.waitingFor = null;
        }
      }
    }
  }

  /** If this thread is making a value, fails that start and returns true. */
  public boolean failCurrentStart(Throwable failure) {
    Start start = currentStart();
    return start != null && start.fail(failure);
  }

  public synchronized boolean hasFailed() {
    return starts.values().stream().anyMatch(start -> start.result.getNow(this) instanceof Failed);
  }

  /** Refuses new values, and returns true, if none was ever asked for. */
  public synchronized boolean closeIfUnused() {
    closed |= starts.isEmpty();
    return starts.isEmpty();
  }

  /** Gives factories that nobody waits for any more a last chance to register their cleanups. */
  public void close() throws InterruptedException {
    List<Start> all;
    synchronized (this) {
      closed = true;
      all = new ArrayList<>(starts.values());
    }
    all.forEach(Thread::interrupt);
    for (Start start : all) {
      start.join(GRACE_MILLIS);
    }
  }

  private @Nullable Start currentStart() {
    return Thread.currentThread() instanceof Start start && start.values() == this ? start : null;
  }

  private static void refuseCycle(Start asker, Start wanted) {
    StringJoiner path = new StringJoiner(" -> ").add(asker.label);
    for (Start at = wanted; at != null; at = at.waitingFor) {
      path.add(at.label);
      if (at == asker) {
        throw new Mistake("Shared values wait for each other in a cycle: " + path + ".");
      }
    }
  }

  /** Not an exceptional completion: the JDK would call the methods of the throwable. */
  private record Failed(Throwable cause) {}

  private final class Start extends Thread {
    final String label;
    private final CompletableFuture<Object> result = new CompletableFuture<>();
    private final Factory<?> factory;
    private final long began = System.nanoTime();
    @Nullable Start waitingFor;

    Start(String label, Factory<?> factory) {
      super(Uncaught.GROUP, null, "ensuite-shared " + label, 0, false);
      this.label = label;
      this.factory = factory;
      setDaemon(true);
    }

    SharedValues values() {
      return SharedValues.this;
    }

    boolean fail(Throwable cause) {
      return result.complete(new Failed(cause));
    }

    @Override
    public void run() {
      Bindings.swap(Contexts.bindingsOf(run.context()));
      Origins.track();
      try {
        result.complete(requireNonNull(factory.create(run), "The factory returned null"));
      } catch (Throwable e) {
        boolean known = e instanceof ScopeExit || Failures.comesFromInterrupt(e);
        if (!fail(e) && !known) {
          node.fail(e);
        }
      }
    }

    Object await() {
      if (!(outcome() instanceof Failed failed)) {
        return result.join();
      }
      Throwable cause = failed.cause;
      if (Failures.isSkip(cause)) {
        throw new TestAbortedException(Untrusted.message(cause, "aborted"), cause);
      }
      throw new IllegalStateException(
          "The shared " + label + " failed to start: " + Untrusted.text(cause), cause);
    }

    private Object outcome() {
      Duration limit = node.settings().timeout;
      while (true) {
        try {
          return result.get(100, TimeUnit.MILLISECONDS);
        } catch (TimeoutException | ExecutionException notYet) {
          if (limit != null && System.nanoTime() - began > limit.toNanos() && !Budget.debugging()) {
            fail(Failures.stuck("It timed out after " + Durations.format(limit), getStackTrace()));
            interrupt();
          }
        } catch (InterruptedException e) {
          Thread.currentThread().interrupt();
          throw new IllegalStateException(
              "Interrupted while the shared " + label + " was starting", e);
        }
      }
    }
  }
}
