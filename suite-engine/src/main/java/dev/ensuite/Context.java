package dev.ensuite;

import static java.util.Objects.requireNonNull;

import dev.ensuite.internal.context.Bindings;
import dev.ensuite.internal.context.Carrier;
import dev.ensuite.internal.context.Slot;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The values that hooks hand to later hooks, tests and subtests. A context is immutable, and so is
 * safe on any thread. Values are never null.
 */
public final class Context {
  private final Bindings bindings;

  private Context(Bindings bindings) {
    this.bindings = bindings;
  }

  private static Context of(Bindings bindings) {
    if (bindings.view() instanceof Context known) {
      return known;
    }
    Context context = new Context(bindings);
    bindings.setView(context);
    return context;
  }

  /**
   * Returns the context of the test, hook or cleanup that this thread runs.
   *
   * @throws IllegalStateException on any other thread
   */
  public static Context current() {
    Bindings current = Bindings.current();
    if (current == null) {
      throw new IllegalStateException(
          "No test is running on thread '"
              + Thread.currentThread().getName()
              + "'. To carry a test's context to another thread, use t.async(task),"
              + " context.wrap(task) or Context.propagating(executor).");
    }
    return of(current);
  }

  /**
   * Returns an executor whose tasks see the context of the thread that submitted them, and whose
   * output belongs to that thread's test. A task that throws fails that test. A task submitted
   * outside a test runs with no context.
   */
  public static Executor propagating(Executor executor) {
    requireNonNull(executor, "executor");
    return task -> {
      requireNonNull(task, "task");
      Carrier carrier = new Carrier(Bindings.current());
      executor.execute(() -> carrier.execute(task));
    };
  }

  /** Returns a context that has this one's values and {@code value} under {@code key}. */
  public <V> Context with(Key<V> key, V value) {
    requireNonNull(key, "key");
    requireNonNull(value, () -> "The value for key '" + key + "' is null. Leave the key out.");
    return of(bindings.with(key, value));
  }

  /** Returns a context that has this one's values and, over them, those of {@code other}. */
  public Context with(Context other) {
    return of(bindings.plusGains(Bindings.EMPTY, other.bindings));
  }

  /**
   * Returns the value under {@code key}.
   *
   * @throws NoSuchElementException if there is none; the message lists the keys present
   */
  public <V> V get(Key<V> key) {
    return find(key).orElseThrow(() -> missing(key));
  }

  /** Returns the value under {@code key}, if there is one. */
  @SuppressWarnings("unchecked") // with() ties a value's type to its key's
  public <V> Optional<V> find(Key<V> key) {
    return Optional.ofNullable((V) bindings.find(requireNonNull(key, "key")));
  }

  /**
   * Returns a context that also takes the value of {@code local} along. Once a before-hook has
   * returned it, the value goes from thread to thread wherever the context does: into tests and
   * subtests, {@code t.async}, {@link #wrap} and {@link #propagating}. It is read when the work is
   * handed over, the other thread gets its own value back afterwards, and it is removed when the
   * hook's scope ends. SLF4J's MDC is carried without this call.
   */
  public <V> Context carrying(ThreadLocal<V> local) {
    requireNonNull(local, "local");
    return this.<V>carrying(
        local::get,
        value -> {
          if (value == null) {
            local.remove();
          } else {
            local.set(value);
          }
        });
  }

  /**
   * Like {@link #carrying(ThreadLocal)}, for state behind a library's own methods. The setter gets
   * null to clear it.
   */
  @SuppressWarnings("unchecked") // the setter gets only what the getter gave
  public <V> Context carrying(Supplier<@Nullable V> getter, Consumer<@Nullable V> setter) {
    requireNonNull(setter, "setter");
    Slot slot = new Slot(requireNonNull(getter, "getter"), value -> setter.accept((V) value));
    return of(bindings.with(slot, slot));
  }

  /**
   * Returns a task that runs {@code task} with this as the {@linkplain #current current} context.
   * If its thread dies of what it throws, this context's test fails.
   */
  public Runnable wrap(Runnable task) {
    requireNonNull(task, "task");
    Carrier carrier = new Carrier(bindings);
    return () -> carrier.run(task);
  }

  /** Like {@link #wrap}, for a {@link Callable}. */
  public <V extends @Nullable Object> Callable<V> wrapCallable(Callable<V> task) {
    requireNonNull(task, "task");
    Carrier carrier = new Carrier(bindings);
    return () -> carrier.call(task);
  }

  /** Like {@link #wrap}, for a {@link Supplier}. */
  public <V extends @Nullable Object> Supplier<V> wrapSupplier(Supplier<V> task) {
    requireNonNull(task, "task");
    Carrier carrier = new Carrier(bindings);
    return () -> carrier.get(task);
  }

  private NoSuchElementException missing(Key<?> key) {
    List<String> present = bindings.keyNames();
    String advice =
        present.contains(key.toString())
            ? "One has the same name but is another Key object: keep the key in one field."
            : "Check that the hook which adds it returns ctx.with(key, value).";
    return new NoSuchElementException(
        "The context has no value for key '" + key + "'. Keys present: " + present + ". " + advice);
  }

  /** Lists the keys, and no values. */
  @Override
  public String toString() {
    return "Context" + bindings.keyNames();
  }
}
