package dev.ensuite.helpers.mariadb.internal.rows;

import dev.ensuite.helpers.services.spi.Actions;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The saved rows of a table: a run of all of them, and layers that replace some by their keys. So a
 * state costs what sets it apart from an earlier one. Immutable.
 */
public final class Rows {
  public static final Rows NONE = of(List.of());

  /** Stands for rows that are about to be replaced, and so were not read. */
  public static final Rows UNREAD = of(List.of(List.of()));

  private static final int MOST_LAYERS = 32;

  private final Run run;
  private final Lookup key;
  private final @Nullable Rows below;
  private final Set<List<String>> replaced;
  private final int depth;

  Rows(Run run, List<Integer> key) {
    this(run, new Lookup(key, false), null, Set.of());
  }

  private Rows(Run run, Lookup key, @Nullable Rows below, Set<List<String>> replaced) {
    this.run = run;
    this.key = key;
    this.below = below;
    this.replaced = replaced;
    this.depth = below == null ? 0 : below.depth + 1;
  }

  /** Returns a few rows that have no key. */
  public static Rows of(List<List<String>> rows) {
    return Actions.unchecked(
        "Cannot save rows",
        () -> {
          try (Run.Writer out =
              new Run.Writer(() -> Path.of(System.getProperty("java.io.tmpdir")))) {
            for (List<String> row : rows) {
              out.add(
                  row.stream()
                      .map(
                          value ->
                              value == null ? null : value.getBytes(StandardCharsets.ISO_8859_1))
                      .toArray(byte[][]::new));
            }
            return new Rows(out.finish(), List.of());
          }
        });
  }

  /** Returns a few other rows of the same table. */
  public Rows instead(List<List<String>> others) {
    return new Rows(of(others).run, key.columns());
  }

  /** Returns these rows with others, or none, under the keys. */
  Rows with(List<Integer> columns, Set<List<String>> keys, Run others) {
    Lookup by = new Lookup(columns, false);
    Set<List<String>> all = new HashSet<>(keys);
    others.stream().forEach(row -> all.add(by.of(row)));
    return new Rows(others, by, this, all);
  }

  boolean isKeyed() {
    return !key.columns().isEmpty();
  }

  /** Whether single rows can be replaced in it. */
  public boolean takesLayer() {
    return depth < MOST_LAYERS && (isKeyed() || isEmpty());
  }

  public boolean isSmall() {
    return run.isOnHeap() && (below == null || below.isSmall());
  }

  public boolean isEmpty() {
    return run.count == 0 && (below == null || stream().findAny().isEmpty());
  }

  private Stream<List<String>> under(Stream<List<String>> lower, Stream<List<String>> own) {
    return Stream.concat(lower.filter(row -> !replaced.contains(key.of(row))), own);
  }

  public Stream<List<String>> stream() {
    return below == null ? run.stream() : under(below.stream(), run.stream());
  }

  public Stream<List<String>> find(Lookup by, List<String> values) {
    return below == null
        ? run.find(by, values)
        : under(below.find(by, values), run.find(by, values));
  }

  public boolean isLike(Rows other) {
    if (this == other || (below == null && other.below == null && run.isLike(other.run))) {
      return true;
    }
    // Without a key their order counts too.
    if (!isKeyed() || !other.isKeyed()) {
      return isEmpty() && other.isEmpty();
    }
    return notIn(other).findAny().isEmpty() && other.notIn(this).findAny().isEmpty();
  }

  /** Returns the rows that the other lacks, counting equal ones. */
  public Stream<List<String>> notIn(Rows other) {
    if (this == other) {
      return Stream.empty();
    }
    Set<List<String>> keys = keysApartFrom(other);
    if (keys != null) {
      Lookup by = below == null ? other.key : key;
      return keys.stream()
          .map(values -> find(by, values).findAny().orElse(null))
          .filter(row -> row != null && !other.has(by, row));
    }
    if (isKeyed() && key.equals(other.key)) {
      return stream().filter(row -> !other.has(key, row));
    }
    Map<Long, Integer> theirs = new HashMap<>();
    other.stream().forEach(row -> theirs.merge(Run.hash(row), 1, Integer::sum));
    return stream().filter(row -> theirs.isEmpty() || isExtra(row, theirs));
  }

  private static boolean isExtra(List<String> row, Map<Long, Integer> theirs) {
    Integer left = theirs.computeIfPresent(Run.hash(row), (any, count) -> count - 1);
    return left == null || left < 0;
  }

  private boolean has(Lookup by, List<String> row) {
    return find(by, by.of(row)).anyMatch(row::equals);
  }

  /** Returns the keys under which the two may differ, or null if they have no layer in common. */
  private @Nullable Set<List<String>> keysApartFrom(Rows other) {
    Set<List<String>> keys = new TreeSet<>(Rows::compare);
    Rows one = this;
    Rows two = other;
    while (one != two) {
      Rows upper = one.depth < two.depth ? two : one;
      if (upper.below == null || (isKeyed() && other.isKeyed() && !key.equals(other.key))) {
        return null;
      }
      keys.addAll(upper.replaced);
      two = upper == one ? two : one;
      one = upper.below;
    }
    return keys;
  }

  /** Puts numbers in their order, which is how users expect to see changed rows. */
  private static int compare(List<String> one, List<String> other) {
    return Arrays.compare(
        one.toArray(String[]::new),
        other.toArray(String[]::new),
        Comparator.<String, Integer>comparing(
                text -> isDigits(text) ? text.length() : Integer.MAX_VALUE)
            .thenComparing(Comparator.naturalOrder()));
  }

  private static boolean isDigits(String text) {
    int at = 0;
    while (at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9') {
      at++;
    }
    return at == text.length();
  }
}
