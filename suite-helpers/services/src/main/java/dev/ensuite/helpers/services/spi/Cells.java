package dev.ensuite.helpers.services.spi;

import dev.ensuite.TestScope;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Copies} of a state that lives in {@link Cell}s. A snapshot is the value itself, so a
 * copy and a restore cost nothing. A subclass says how two states differ.
 *
 * @param <S> the state
 */
public abstract class Cells<S> implements Copies<Cell<S>, S> {
  private final Cell<S> first;
  private final S initial;
  private final AtomicBoolean firstIsTaken = new AtomicBoolean();

  /** {@code first} has the initial state, and goes to the first scope that asks for a copy. */
  protected Cells(Cell<S> first) {
    this.first = first;
    this.initial = first.get();
  }

  /** Returns the state as a snapshot keeps it. From now on, other cells may have it too. */
  protected S keep(S state) {
    return state;
  }

  /** Frees what a state has got since it was last {@linkplain #keep kept}. */
  protected void discard(S state) {}

  @Override
  public final Cell<S> acquire(@Nullable S state) {
    return state == null && !firstIsTaken.getAndSet(true)
        ? first
        : first.another(state == null ? initial : state);
  }

  @Override
  public final void release(Cell<S> copy, S start) {
    restore(copy, start);
  }

  @Override
  public final S snapshot(Cell<S> copy, TestScope owner) {
    return copy.update(this::keep);
  }

  @Override
  public final void restore(Cell<S> copy, S state) {
    copy.update(
        left -> {
          discard(left);
          return state;
        });
  }

  @Override
  public final S current(Cell<S> copy) {
    return copy.get();
  }

  @Override
  public final void disconnect(Cell<S> copy, TestScope t) throws IOException {
    copy.disconnect(t);
  }
}
