package dev.ensuite.helpers.cases;

import com.google.errorprone.annotations.CheckReturnValue;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.kit.internal.Values;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/**
 * A table of values, each run as a subtest. It is immutable: each option returns a new table.
 *
 * @param <V> the type of a case
 */
public final class Cases<V extends @Nullable Object> {
  /**
   * The test of one case.
   *
   * @param <V> the type of a case
   */
  @FunctionalInterface
  public interface CaseBody<V extends @Nullable Object> {
    /** Runs in the case's own subtest, {@code t}. */
    void run(TestScope t, V value) throws Exception;
  }

  private record Named<V extends @Nullable Object>(@Nullable String name, V value) {}

  private final Supplier<Stream<Named<V>>> cases;
  private final Plan plan;

  private Cases(Supplier<Stream<Named<V>>> cases, Plan plan) {
    this.cases = cases;
    this.plan = plan;
  }

  /**
   * Returns a case for each value. It is named by a record's {@code name} component, or else by its
   * text, without identity hashes.
   */
  public static <V extends @Nullable Object> Cases<V> of(Iterable<V> values) {
    return new Cases<>(
        () ->
            StreamSupport.stream(values.spliterator(), false)
                .map(value -> new Named<>(null, value)),
        Plan.DEFAULT);
  }

  /** Returns a case for each entry, named by its key. */
  public static <V extends @Nullable Object> Cases<V> of(Map<String, V> values) {
    return new Cases<>(
        () ->
            values.entrySet().stream().map(entry -> new Named<>(entry.getKey(), entry.getValue())),
        Plan.DEFAULT);
  }

  /** Names each case by that function. */
  @CheckReturnValue
  public Cases<V> named(Function<? super V, String> name) {
    return new Cases<>(
        () -> cases.get().map(each -> new Named<>(name.apply(each.value), each.value)), plan);
  }

  /** Makes the cases {@linkplain TestGroup#parallel parallel} subtests. */
  @CheckReturnValue
  public Cases<V> parallel() {
    return new Cases<>(cases, plan.inParallel());
  }

  /** Sets the most cases that there may be. With more, none is run. */
  @CheckReturnValue
  public Cases<V> limit(int most) {
    return new Cases<>(cases, plan.upTo(most));
  }

  /**
   * Starts a subtest of {@code t} for each case.
   *
   * @throws IllegalArgumentException if there is no case, or too many
   */
  public void run(TestGroup t, CaseBody<? super V> body) {
    List<Named<V>> all = cases.get().limit(plan.limit() + 1L).toList();
    plan.admit("The table of " + t.path(), all.size());
    if (all.isEmpty()) {
      throw new IllegalArgumentException("The table of " + t.path() + " has no case.");
    }
    for (Named<V> each : all) {
      String name =
          each.name != null
              ? each.name
              : Values.name(Values.components(each.value).getOrDefault("name", each.value));
      plan.start(t, name, s -> body.run(s, each.value));
    }
  }
}
