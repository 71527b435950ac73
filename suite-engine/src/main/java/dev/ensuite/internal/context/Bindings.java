package dev.ensuite.internal.context;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An immutable chain of key-value pairs, newest first, and the scope that it belongs to. */
public final class Bindings {
  public static final Bindings EMPTY = new Bindings(null, null);

  private static final ThreadLocal<@Nullable Bindings> CURRENT = new ThreadLocal<>();

  private record Link(Object key, Object value, @Nullable Link older) {}

  private final @Nullable Link newest;
  private final @Nullable Object owner;
  // The public Context for these bindings. A race makes a second, equivalent one.
  private @Nullable Object view;

  private Bindings(@Nullable Link newest, @Nullable Object owner) {
    this.newest = newest;
    this.owner = owner;
  }

  public static @Nullable Bindings current() {
    return CURRENT.get();
  }

  /** Returns the scope that this thread works for, if any. */
  public static @Nullable Object currentOwner() {
    Bindings current = CURRENT.get();
    return current == null ? null : current.owner;
  }

  /** Makes {@code next} current on this thread, and returns what was. */
  public static @Nullable Bindings swap(@Nullable Bindings next) {
    Bindings previous = CURRENT.get();
    CURRENT.set(next);
    return previous;
  }

  public static Runnable carrying(@Nullable Bindings bindings, Runnable task) {
    requireNonNull(task, "task");
    return () -> {
      Bindings outer = swap(bindings);
      try {
        task.run();
      } finally {
        swap(outer);
      }
    };
  }

  public @Nullable Object view() {
    return view;
  }

  public void setView(Object context) {
    view = context;
  }

  public Bindings ownedBy(Object scope) {
    return scope == owner ? this : new Bindings(newest, scope);
  }

  public Bindings with(Object key, Object value) {
    return new Bindings(new Link(key, value, newest), owner);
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
    return keys.stream().map(String::valueOf).sorted().toList();
  }
}
