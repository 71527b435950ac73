package dev.ensuite.helpers.s3.internal.model;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An immutable sorted map. A change shares all but one path with the old map, and two maps are
 * compared in the time of what differs. It is a treap whose shape depends on its keys alone.
 */
public final class Tree<V> {
  /** S3 sorts keys by their bytes in UTF-8, which is by code points. */
  private static final Comparator<String> ORDER =
      (one, other) -> {
        int common = Math.min(one.length(), other.length());
        for (int i = 0; i < common; i++) {
          char a = one.charAt(i);
          char b = other.charAt(i);
          if (a != b) {
            return Character.isSurrogate(a) == Character.isSurrogate(b)
                ? a - b
                : Character.isSurrogate(a) ? 1 : -1;
          }
        }
        return one.length() - other.length();
      };

  private static final class Node<V> {
    final String key;
    final V value;
    final @Nullable Node<V> left;
    final @Nullable Node<V> right;

    Node(String key, V value, @Nullable Node<V> left, @Nullable Node<V> right) {
      this.key = key;
      this.value = value;
      this.left = left;
      this.right = right;
    }

    Node<V> with(@Nullable Node<V> newLeft, @Nullable Node<V> newRight) {
      return newLeft == left && newRight == right
          ? this
          : new Node<>(key, value, newLeft, newRight);
    }

    private long priority() {
      long mixed = key.hashCode() * 0x9e3779b97f4a7c15L;
      return (mixed ^ (mixed >>> 32)) * 0xd6e8feb86659fd93L;
    }

    boolean isAbove(Node<V> other) {
      return priority() != other.priority()
          ? priority() > other.priority()
          : key.compareTo(other.key) > 0;
    }
  }

  private final @Nullable Node<V> root;

  public Tree() {
    this(null);
  }

  private Tree(@Nullable Node<V> root) {
    this.root = root;
  }

  public @Nullable V get(String key) {
    return from(key, true)
        .filter(found -> found.getKey().equals(key))
        .map(Map.Entry::getValue)
        .orElse(null);
  }

  /** Returns the first entry after a key, or at it. */
  public Optional<Map.Entry<String, V>> from(String key, boolean inclusive) {
    Node<V> best = null;
    for (Node<V> node = root; node != null; ) {
      boolean fits = ORDER.compare(node.key, key) >= (inclusive ? 0 : 1);
      best = fits ? node : best;
      node = fits ? node.left : node.right;
    }
    return Optional.ofNullable(best).map(found -> Map.entry(found.key, found.value));
  }

  /** Returns, in order and lazily, the entries with a prefix that are not before {@code first}. */
  public Stream<Map.Entry<String, V>> under(String prefix, String first) {
    return Stream.iterate(
            from(ORDER.compare(first, prefix) > 0 ? first : prefix, true),
            entry -> entry.isPresent() && entry.get().getKey().startsWith(prefix),
            entry -> from(entry.orElseThrow().getKey(), false))
        .map(Optional::orElseThrow);
  }

  /** Null removes the key. */
  public Tree<V> with(String key, @Nullable V value) {
    Node<V> single = value == null ? null : new Node<>(key, value, null, null);
    return new Tree<>(join(join(before(root, key), single), after(root, key)));
  }

  private static <V> @Nullable Node<V> before(@Nullable Node<V> node, String key) {
    return node == null
        ? null
        : ORDER.compare(node.key, key) < 0
            ? node.with(node.left, before(node.right, key))
            : before(node.left, key);
  }

  private static <V> @Nullable Node<V> after(@Nullable Node<V> node, String key) {
    return node == null
        ? null
        : ORDER.compare(node.key, key) > 0
            ? node.with(after(node.left, key), node.right)
            : after(node.right, key);
  }

  private static <V> @Nullable Node<V> join(@Nullable Node<V> low, @Nullable Node<V> high) {
    if (low == null || high == null) {
      return low == null ? high : low;
    }
    return low.isAbove(high)
        ? low.with(low.left, join(low.right, high))
        : high.with(join(low, high.left), high.right);
  }

  /** Returns the keys that have another value in the other map, or none, in order. */
  public List<String> differences(Tree<V> other) {
    List<String> keys = new ArrayList<>();
    compare(root, other.root, keys);
    return keys;
  }

  private static <V> void compare(@Nullable Node<V> one, @Nullable Node<V> other, List<String> to) {
    if (one == other) {
      return;
    }
    boolean oneLeads = other == null || (one != null && one.isAbove(other));
    Node<V> top = requireNonNull(oneLeads ? one : other);
    Node<V> rest = oneLeads ? other : one;
    compare(top.left, before(rest, top.key), to);
    if (rest == null || !rest.key.equals(top.key) || !rest.value.equals(top.value)) {
      to.add(top.key);
    }
    compare(top.right, after(rest, top.key), to);
  }
}
