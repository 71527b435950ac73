package dev.ensuite.internal.scope;

import static java.util.Objects.requireNonNull;

import dev.ensuite.Factory;
import dev.ensuite.internal.config.Durations;
import dev.ensuite.internal.config.Mistake;
import dev.ensuite.internal.context.Bindings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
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
final class SharedValues {
  private static final long GRACE_MILLIS = 5000;

  private final RunScope run;

  // Guarded by this, as is each start's waitingFor.
  private final IdentityHashMap<Object, Start> starts = new IdentityHashMap<>();
  private boolean closed;

  SharedValues(RunScope run) {
    this.run = run;
  }

  @SuppressWarnings("unchecked") // a key is tied to its value's type
  <V> V get(Object key, String label, Factory<V> factory) {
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
  boolean failCurrentStart(Throwable failure) {
    Start start = currentStart();
    return start != null && start.result.completeExceptionally(failure);
  }

  /** Refuses new values, and returns true, if none was ever asked for. */
  synchronized boolean closeIfUnused() {
    closed |= starts.isEmpty();
    return starts.isEmpty();
  }

  /** Gives factories that nobody waits for any more a last chance to register their cleanups. */
  void close() throws InterruptedException {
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

  private final class Start extends Thread {
    final String label;
    final CompletableFuture<Object> result = new CompletableFuture<>();
    private final Factory<?> factory;
    private final long began = System.nanoTime();
    @Nullable Start waitingFor;

    Start(String label, Factory<?> factory) {
      super(null, null, "ensuite-shared " + label, 0, false);
      this.label = label;
      this.factory = factory;
      setDaemon(true);
    }

    SharedValues values() {
      return SharedValues.this;
    }

    @Override
    public void run() {
      Bindings.swap(run.hooks.bindings());
      try {
        result.complete(requireNonNull(factory.create(run), "The factory returned null"));
      } catch (Throwable e) {
        boolean known = e instanceof ScopeExit || Failures.comesFromInterrupt(e);
        if (!result.completeExceptionally(e) && !known) {
          run.fail(e);
        }
      }
    }

    Object await() {
      Duration limit = run.settings.timeout;
      while (true) {
        try {
          return result.get(100, TimeUnit.MILLISECONDS);
        } catch (TimeoutException e) {
          if (limit != null && System.nanoTime() - began > limit.toNanos() && !Budget.debugging()) {
            result.completeExceptionally(
                Failures.stuck("It timed out after " + Durations.format(limit), getStackTrace()));
            interrupt();
          }
        } catch (InterruptedException e) {
          Thread.currentThread().interrupt();
          throw new IllegalStateException(
              "Interrupted while the shared " + label + " was starting", e);
        } catch (ExecutionException e) {
          Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
          if (cause instanceof TestAbortedException) {
            throw new TestAbortedException(cause.getMessage(), cause);
          }
          throw new IllegalStateException(
              "The shared " + label + " failed to start: " + cause, cause);
        }
      }
    }
  }
}
