package dev.ensuite.helpers.expect;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CheckReturnValue;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.kit.internal.Skips;
import dev.ensuite.helpers.kit.internal.Values;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.opentest4j.AssertionFailedError;

/**
 * Named checks on a value, to use in many tests. It is immutable: each method that adds a check
 * returns a new list.
 *
 * @param <V> the type of the value
 */
public final class Checks<V extends @Nullable Object> {
  private record Check<V extends @Nullable Object>(String name, Consumer<? super V> assertion) {}

  private final List<Check<V>> checks;

  private Checks(List<Check<V>> checks) {
    this.checks = checks;
  }

  /** Returns an empty list of checks on values of that type. */
  public static <V> Checks<V> on(Class<V> type) {
    requireNonNull(type, "type");
    return create();
  }

  /** Returns an empty list of checks, for a generic type. */
  public static <V extends @Nullable Object> Checks<V> create() {
    return new Checks<>(List.of());
  }

  /** Adds a check that the value equals {@code expected}. Arrays are compared by content. */
  @CheckReturnValue
  public Checks<V> is(String name, @Nullable V expected) {
    return asserts(
        name,
        value -> {
          if (!Objects.deepEquals(expected, value)) {
            throw new AssertionFailedError(
                "expected " + Values.show(expected) + " but was " + Values.show(value),
                expected,
                value);
          }
        });
  }

  /** Adds a check that the value does not equal {@code forbidden}. */
  @CheckReturnValue
  public Checks<V> isNot(String name, @Nullable V forbidden) {
    return asserts(
        name,
        value -> {
          if (Objects.deepEquals(forbidden, value)) {
            throw new AssertionError("it must not be " + Values.show(value));
          }
        });
  }

  /** Adds a check that the predicate is true of the value. */
  @CheckReturnValue
  public Checks<V> passes(String name, Predicate<? super V> predicate) {
    return asserts(
        name,
        value -> {
          if (!predicate.test(value)) {
            throw new AssertionError("false for " + Values.show(value));
          }
        });
  }

  /**
   * Adds a check that the assertion does not throw. For one that returns a boolean, use {@link
   * #passes}.
   */
  @CheckReturnValue
  public Checks<V> asserts(String name, Consumer<? super V> assertion) {
    if (checks.stream().anyMatch(check -> check.name.equals(name))) {
      throw new IllegalArgumentException("There is already a check named '" + name + "'.");
    }
    List<Check<V>> more = new ArrayList<>(checks);
    more.add(new Check<>(name, assertion));
    return new Checks<>(more);
  }

  /**
   * Runs every check, and fails no test.
   *
   * @throws IllegalStateException if there is no check
   */
  public Report tryOn(V value) {
    if (checks.isEmpty()) {
      throw new IllegalStateException(
          "There is no check to run. Checks are immutable: keep what is(), passes() and the others"
              + " return.");
    }
    Map<String, Optional<Throwable>> results = new LinkedHashMap<>();
    for (Check<V> check : checks) {
      try {
        check.assertion.accept(value);
        results.put(check.name, Optional.empty());
      } catch (RuntimeException | AssertionError e) {
        Skips.rethrowIfSkip(e);
        results.put(check.name, Optional.of(e));
      }
    }
    return new Report(results);
  }

  /**
   * Runs every check, and fails {@code t} softly for each that does not pass. Returns whether all
   * passed.
   */
  public boolean verify(TestScope t, V value) {
    Report report = tryOn(value);
    for (String name : report.names()) {
      report
          .failure(name)
          .ifPresent(cause -> t.error(new AssertionError(line(name, cause), cause)));
    }
    return report.failed() == 0;
  }

  private static String line(String name, Throwable cause) {
    return "The check '"
        + name
        + "' failed: "
        + (cause instanceof AssertionError ? cause.getMessage() : cause);
  }

  /** The results of {@link #tryOn}. */
  public static final class Report {
    private final Map<String, Optional<Throwable>> results;

    private Report(Map<String, Optional<Throwable>> results) {
      this.results = results;
    }

    /** Returns the checks' names, in order. */
    public List<String> names() {
      return List.copyOf(results.keySet());
    }

    /**
     * Returns why a check failed, or nothing if it passed.
     *
     * @throws NoSuchElementException if no check has that name
     */
    public Optional<Throwable> failure(String name) {
      Optional<Throwable> result = results.get(name);
      if (result == null) {
        throw new NoSuchElementException(
            "There is no check '" + name + "'. The checks are " + names() + ".");
      }
      return result;
    }

    /** Returns how many checks passed. */
    public int passed() {
      return results.size() - failed();
    }

    /** Returns how many checks failed. */
    public int failed() {
      return (int) results.values().stream().filter(Optional::isPresent).count();
    }

    /** Gives the counts, and a line for each failure. */
    @Override
    public String toString() {
      StringBuilder text = new StringBuilder(passed() + " passed, " + failed() + " failed");
      results.forEach(
          (name, result) -> result.ifPresent(cause -> text.append('\n').append(line(name, cause))));
      return text.toString();
    }
  }
}
