package dev.ensuite.internal.context;

import dev.ensuite.internal.failure.Failures;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Takes a context and its thread-bound state to tasks on other threads. */
public final class Carrier {
  private record Escape(Throwable thrown, Owner owner) {}

  // What last came out of a task on this thread, in case the thread dies of it.
  private static final ThreadLocal<@Nullable Escape> ESCAPED = new ThreadLocal<>();

  private final @Nullable Bindings bindings;
  private final @Nullable Owner owner;
  private final ThreadState state;

  /** The state is this thread's if it works for the same scope, and else what the set-up left. */
  public Carrier(@Nullable Bindings bindings) {
    this.bindings = bindings;
    this.owner = bindings == null ? null : bindings.owner();
    if (bindings == null || owner == null) {
      state = ThreadState.NONE;
    } else {
      state =
          owner == Bindings.currentOwner()
              ? ThreadState.here(bindings.slots())
              : owner.threadState();
    }
  }

  /** Returns the scope of the task that threw this on the current thread, if one did. */
  @SuppressWarnings("ReferenceEquality") // a user's equals cannot be trusted
  public static @Nullable Owner sourceOf(Throwable thrown) {
    Escape escape = ESCAPED.get();
    return escape != null && escape.thrown == thrown ? escape.owner : null;
  }

  /** Gives this thread the context and its state. */
  public void install() {
    Bindings.swap(bindings);
    state.install();
  }

  /** Returns what undoes an {@link #install} that is about to come. */
  public Runnable wayBack() {
    Bindings outer = Bindings.current();
    ThreadState before = state.readAgain();
    return () -> {
      Bindings.swap(outer);
      before.install();
    };
  }

  public <V extends @Nullable Object> V call(Callable<V> task) throws Exception {
    Bindings outer = Bindings.swap(bindings);
    ThreadState before = ThreadState.NONE;
    try {
      before = state.readAgain();
      state.install();
      return task.call();
    } catch (Throwable e) {
      if (owner != null && sourceOf(e) == null) {
        ESCAPED.set(new Escape(e, owner));
      }
      throw e;
    } finally {
      Bindings.swap(outer);
      before.install();
    }
  }

  public <V extends @Nullable Object> V get(Supplier<V> task) {
    try {
      return call(task::get);
    } catch (Exception e) {
      throw Failures.<RuntimeException>rethrow(e);
    }
  }

  public void run(Runnable task) {
    this.<@Nullable Object>get(
        () -> {
          task.run();
          return null;
        });
  }

  /** Runs an executor's task. What it throws reaches nobody, unless a test's code is its caller. */
  public void execute(Runnable task) {
    try {
      run(task);
    } catch (Throwable e) {
      if (owner != null && Bindings.current() == null) {
        owner.taskFailed(e);
      }
      throw e;
    }
  }
}
