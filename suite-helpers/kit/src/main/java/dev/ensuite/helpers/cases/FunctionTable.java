package dev.ensuite.helpers.cases;

import com.google.errorprone.annotations.CheckReturnValue;
import dev.ensuite.Ensuite;
import dev.ensuite.Outcome;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.TestStats;
import dev.ensuite.helpers.expect.Checks;
import dev.ensuite.helpers.kit.internal.Values;
import java.util.Collections;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Inputs of a function with what each must give, each run as a subtest. {@link #given} starts a
 * row, and the calls after it describe that row. It is immutable: each call returns a new table.
 *
 * @param <I> the input's type
 * @param <O> the result's type
 */
public final class FunctionTable<I extends @Nullable Object, O extends @Nullable Object> {
  /**
   * The function under test.
   *
   * @param <I> the input's type
   * @param <O> the result's type
   */
  @FunctionalInterface
  public interface Subject<I extends @Nullable Object, O extends @Nullable Object> {
    /** Returns the result for one input. */
    O apply(I input) throws Exception;
  }

  private record Thrown(Class<? extends Throwable> type, String messagePart) {}

  private record Line<I extends @Nullable Object, O extends @Nullable Object>(
      I input, String label, Chain<BiConsumer<TestScope, O>> checks, @Nullable Thrown thrown) {}

  private final Subject<I, O> function;
  private final Chain<Line<I, O>> lines;
  private final Plan plan;

  private FunctionTable(Subject<I, O> function, Chain<Line<I, O>> lines, Plan plan) {
    this.function = function;
    this.lines = lines;
    this.plan = plan;
  }

  /** Returns a table with no rows. */
  public static <I extends @Nullable Object, O extends @Nullable Object> FunctionTable<I, O> of(
      Subject<I, O> function) {
    return new FunctionTable<>(function, Chain.empty(), Plan.DEFAULT);
  }

  /** Starts a row, which is named by its input unless it is {@link #labelled}. */
  @CheckReturnValue
  public FunctionTable<I, O> given(I input) {
    return new FunctionTable<>(
        function, lines.add(new Line<>(input, Values.name(input), Chain.empty(), null)), plan);
  }

  /** Names the row. */
  @CheckReturnValue
  public FunctionTable<I, O> labelled(String label) {
    return edit("labelled", line -> new Line<>(line.input, label, line.checks, line.thrown));
  }

  /** The result must equal this value, which may be null. Arrays are compared by content. */
  @CheckReturnValue
  public FunctionTable<I, O> returns(@Nullable O expected) {
    return expect("returns", Checks.<O>create().is("returns", expected));
  }

  /** The result must not equal this value. Call it once for each forbidden value. */
  @CheckReturnValue
  public FunctionTable<I, O> avoids(@Nullable O forbidden) {
    return expect("avoids", Checks.<O>create().isNot("avoids", forbidden));
  }

  /** The result must pass these checks. */
  @CheckReturnValue
  public FunctionTable<I, O> passes(Checks<? super O> checks) {
    return expect("passes", checks);
  }

  /** The function must throw this type, or a subtype. */
  @CheckReturnValue
  public FunctionTable<I, O> fails(Class<? extends Throwable> type) {
    return fails(type, "");
  }

  /** Like {@link #fails(Class)}, with a message that contains the text. */
  @CheckReturnValue
  public FunctionTable<I, O> fails(Class<? extends Throwable> type, String messagePart) {
    return edit(
        "fails",
        line -> {
          if (line.thrown != null) {
            throw new IllegalStateException(
                "The row '"
                    + line.label
                    + "' already expects an exception. Is a given(input) missing?");
          }
          return new Line<>(line.input, line.label, line.checks, new Thrown(type, messagePart));
        });
  }

  /** Makes the rows {@linkplain TestGroup#parallel parallel} subtests. */
  @CheckReturnValue
  public FunctionTable<I, O> parallel() {
    return new FunctionTable<>(function, lines, plan.inParallel());
  }

  /** Sets the most rows that there may be. With more, none is run. */
  @CheckReturnValue
  public FunctionTable<I, O> limit(int most) {
    return new FunctionTable<>(function, lines, plan.upTo(most));
  }

  private FunctionTable<I, O> expect(String call, Checks<? super O> checks) {
    return edit(
        call,
        line -> new Line<>(line.input, line.label, line.checks.add(checks::verify), line.thrown));
  }

  private FunctionTable<I, O> edit(String call, UnaryOperator<Line<I, O>> change) {
    if (lines.size() == 0) {
      throw new IllegalStateException(
          call + "() comes before any row. Start one with given(input).");
    }
    return new FunctionTable<>(function, lines.editLast(change), plan);
  }

  /**
   * Starts a subtest of {@code t} for each row.
   *
   * @throws IllegalStateException if there is no row, or one expects nothing, or both a result and
   *     an exception
   */
  public void run(TestGroup t) {
    rows().forEach(line -> plan.start(t, line.label, s -> test(s, line)));
  }

  /** Runs the rows as {@link Ensuite#dryRunGroup} does, and fails no test. */
  public Results dryRun() {
    List<String> labels = rows().stream().map(Line::label).toList();
    return new Results(labels, Ensuite.dryRunGroup(this::run).subtests());
  }

  private List<Line<I, O>> rows() {
    plan.admit("The function table", lines.size());
    if (lines.size() == 0) {
      throw new IllegalStateException(
          "The function table has no row. It is immutable: keep what given() returns.");
    }
    List<Line<I, O>> rows = lines.toList();
    for (Line<I, O> line : rows) {
      if ((line.checks.size() == 0) == (line.thrown == null)) {
        throw new IllegalStateException(
            "The row '" + line.label + "' must expect either a result or an exception.");
      }
    }
    return rows;
  }

  private void test(TestScope t, Line<I, O> line) throws Exception {
    Thrown expected = line.thrown;
    O result;
    try {
      result = function.apply(line.input);
    } catch (Throwable e) {
      if (expected == null) {
        throw e;
      }
      if (!expected.type.isInstance(e)
          || !Objects.toString(e.getMessage(), "").contains(expected.messagePart)) {
        throw new AssertionError(describe(expected) + ", but it threw " + e, e);
      }
      return;
    }
    if (expected != null) {
      throw new AssertionError(describe(expected) + ", but it returned " + Values.show(result));
    }
    line.checks.toList().forEach(check -> check.accept(t, result));
  }

  private static String describe(Thrown thrown) {
    return "Expected "
        + thrown.type.getName()
        + (thrown.messagePart.isEmpty() ? "" : " with " + Values.show(thrown.messagePart));
  }

  /** The results of a {@link #dryRun}. */
  public static final class Results {
    private final List<String> labels;
    private final List<TestStats> rows;

    private Results(List<String> labels, List<TestStats> rows) {
      this.labels = labels;
      this.rows = rows;
    }

    /** Returns the result of a row, counting from 0. */
    public TestStats get(int index) {
      return rows.get(index);
    }

    /**
     * Returns the result of the row with that label.
     *
     * @throws NoSuchElementException unless exactly one row has it
     */
    public TestStats get(String label) {
      if (Collections.frequency(labels, label) != 1) {
        throw new NoSuchElementException(
            "'"
                + label
                + "' is not the label of exactly one row. The labels are "
                + Values.name(labels)
                + ".");
      }
      return rows.get(labels.indexOf(label));
    }

    /** Returns how many rows passed. */
    public int passed() {
      return count(Outcome.PASSED);
    }

    /** Returns how many rows failed. */
    public int failed() {
      return count(Outcome.FAILED);
    }

    private int count(Outcome outcome) {
      return (int) rows.stream().filter(row -> row.outcome() == outcome).count();
    }
  }
}
