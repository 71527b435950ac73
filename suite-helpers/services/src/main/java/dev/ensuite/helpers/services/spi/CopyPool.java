package dev.ensuite.helpers.services.spi;

import dev.ensuite.Action;
import dev.ensuite.TestScope;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Copies that are made when none is idle, used again, and destroyed when their owner ends. One that
 * cannot be cleaned is destroyed at once.
 *
 * @param <C> a copy
 * @param <S> a snapshot
 */
public abstract class CopyPool<C, S> implements Copies<C, S> {
  // The newest comes first in both. Guarded by all.
  private final Deque<C> all = new ArrayDeque<>();
  private final Deque<C> idle = new ArrayDeque<>();

  /** The pool lasts as long as {@code owner}: the run, if it comes from {@code t.shared}. */
  protected CopyPool(TestScope owner) {
    owner.cleanup(this::destroyAll);
  }

  /** Returns a new copy in the initial state. Several calls may run at once. */
  protected abstract C create() throws Exception;

  /** Puts a copy that has no clients back in the initial state. */
  protected abstract void reset(C copy) throws Exception;

  /** Stops or drops a copy. */
  protected abstract void destroy(C copy) throws Exception;

  @Override
  public final C acquire(@Nullable S state) throws Exception {
    C pooled;
    synchronized (all) {
      pooled = idle.poll();
    }
    C copy = pooled == null ? create() : pooled;
    if (pooled == null) {
      synchronized (all) {
        all.push(copy);
      }
    }
    if (state != null) {
      orDestroy(copy, () -> restore(copy, state));
    }
    return copy;
  }

  @Override
  public final void release(C copy, S start) throws Exception {
    orDestroy(copy, () -> reset(copy));
    synchronized (all) {
      idle.push(copy);
    }
  }

  /** Makes the first copy now, so that a server that cannot start fails the set-up. */
  protected final void warmUp() throws Exception {
    C first = acquire(null);
    synchronized (all) {
      idle.push(first);
    }
  }

  /** Takes a copy out of the pool for good, unless any is in use. The caller sees to its end. */
  protected final Optional<C> giveUpIdle() {
    synchronized (all) {
      C copy = idle.size() == all.size() ? idle.pollLast() : null;
      all.removeIf(each -> each == copy);
      return Optional.ofNullable(copy);
    }
  }

  private void orDestroy(C copy, Action cleaning) throws Exception {
    try {
      cleaning.run();
    } catch (Exception | Error e) {
      synchronized (all) {
        all.removeIf(each -> each == copy);
      }
      Actions.after(e, () -> destroy(copy));
      throw e;
    }
  }

  private void destroyAll() throws Exception {
    List<Action> steps = new ArrayList<>();
    synchronized (all) {
      all.forEach(copy -> steps.add(() -> destroy(copy)));
      all.clear();
      idle.clear();
    }
    Actions.all(steps);
  }
}
