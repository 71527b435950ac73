package dev.ensuite.internal.context;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An immutable chain of key-value pairs, newest first, and the scope that it belongs to. */
public final class Bindings {
  public static final Bindings EMPTY = new Bindings(null, null);

  private static final ThreadLocal<@Nullable Bindings> CURRENT = new ThreadLocal<>();

  /** {@code slots} are the keys that are slots, from the oldest link to this one. */
  private record Link(Object key, Object value, @Nullable Link older, List<Slot> slots) {}

  private final @Nullable Link newest;
  private final @Nullable Owner owner;
  // The public Context for these bindings. A race makes a second, equivalent one.
  private @Nullable Object view;

  private Bindings(@Nullable Link newest, @Nullable Owner owner) {
    this.newest = newest;
    this.owner = owner;
  }

  public static @Nullable Bindings current() {
    return CURRENT.get();
  }

  /** Returns the scope that this thread works for, if any. */
  public static @Nullable Owner currentOwner() {
    Bindings current = CURRENT.get();
    return current == null ? null : current.owner;
  }

  /** Makes {@code next} current on this thread, and returns what was. */
  public static @Nullable Bindings swap(@Nullable Bindings next) {
    Bindings previous = CURRENT.get();
    CURRENT.set(next);
    return previous;
  }

  @Nullable Owner owner() {
    return owner;
  }

  /** Returns the thread-bound state that follows these bindings. */
  public List<Slot> slots() {
    return newest == null ? List.of() : newest.slots;
  }

  public @Nullable Object view() {
    return view;
  }

  public void setView(Object context) {
    view = context;
  }

  public Bindings ownedBy(Owner scope) {
    return scope == owner ? this : new Bindings(newest, scope);
  }

  public Bindings with(Object key, Object value) {
    List<Slot> slots =
        key instanceof Slot slot
            ? Stream.concat(slots().stream(), Stream.of(slot)).toList()
            : slots();
    return new Bindings(new Link(key, value, newest, slots), owner);
  }

  public @Nullable Object find(Object key) {
    for (Link link = newest; link != null; link = link.older) {
      if (link.key == key) {
        return link.value;
      }
    }
    return null;
  }

  /** Returns these bindings plus the pairs that {@code after} has gained over {@code before}. */
  @SuppressWarnings("ReferenceEquality") // a shared tail is the same object
  public Bindings plusGains(Bindings before, Bindings after) {
    Deque<Link> gained = new ArrayDeque<>();
    for (Link link = after.newest; link != null && link != before.newest; link = link.older) {
      gained.push(link);
    }
    Bindings result = this;
    for (Link link : gained) {
      result = result.with(link.key, link.value);
    }
    return result;
  }

  /** Returns whether these bindings were made by adding to {@code base}. */
  @SuppressWarnings("ReferenceEquality")
  public boolean builtOn(Bindings base) {
    Link link = newest;
    while (link != null && link != base.newest) {
      link = link.older;
    }
    return link == base.newest;
  }

  public List<String> keyNames() {
    Set<Object> keys = new LinkedHashSet<>();
    for (Link link = newest; link != null; link = link.older) {
      keys.add(link.key);
    }
    return keys.stream()
        .filter(key -> !(key instanceof Slot))
        .map(String::valueOf)
        .sorted()
        .toList();
  }
}
