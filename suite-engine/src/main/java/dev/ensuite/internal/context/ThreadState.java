package dev.ensuite.internal.context;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The values that some slots had on a thread. Immutable. Its methods call users' code. */
public final class ThreadState {
  public static final ThreadState NONE = new ThreadState(List.of());

  private record Value(Slot slot, @Nullable Object value) {}

  private final List<Value> values;

  private ThreadState(List<Value> values) {
    this.values = values;
  }

  /** Reads this thread's MDC, and the slots. */
  public static ThreadState here(List<Slot> slots) {
    return read(slots).plus(read(Mdc.SLOTS));
  }

  public static ThreadState read(List<Slot> slots) {
    if (slots.isEmpty()) {
      return NONE;
    }
    List<Value> values = new ArrayList<>(slots.size());
    for (Slot slot : slots) {
      values.add(new Value(slot, slot.getter().get()));
    }
    return new ThreadState(values);
  }

  private ThreadState plus(ThreadState more) {
    if (isEmpty() || more.isEmpty()) {
      return isEmpty() ? more : this;
    }
    List<Value> all = new ArrayList<>(values);
    all.addAll(more.values);
    return new ThreadState(all);
  }

  /** Returns a state in which these slots and the MDC are clear. */
  public static ThreadState cleared(List<Slot> slots, boolean mdcToo) {
    List<Value> values = new ArrayList<>();
    slots.forEach(slot -> values.add(new Value(slot, null)));
    if (mdcToo) {
      Mdc.SLOTS.forEach(slot -> values.add(new Value(slot, null)));
    }
    return new ThreadState(values);
  }

  public boolean isEmpty() {
    return values.isEmpty();
  }

  /** Returns this thread's values of the same slots. */
  public ThreadState readAgain() {
    if (isEmpty()) {
      return this;
    }
    List<Slot> slots = new ArrayList<>(values.size());
    for (Value each : values) {
      slots.add(each.slot);
    }
    return read(slots);
  }

  /** Gives this thread the values. */
  public void install() {
    for (Value each : values) {
      each.slot.setter().accept(each.value);
    }
  }
}
