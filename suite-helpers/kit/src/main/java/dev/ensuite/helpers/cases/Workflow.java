package dev.ensuite.helpers.cases;

import com.google.errorprone.annotations.CheckReturnValue;
import dev.ensuite.Factory;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;

/**
 * A use case with many steps, tested one step at a time. Each case is a subtest that gets a fresh
 * subject and state, then the {@link #lasting} set-up of all cases up to its own, then its own
 * {@link #once} set-up, then its {@link #check}.
 *
 * <p>Alternatives multiply: steps with 1, 2 and 3 of them give 6 flows. A case that flows share
 * runs once, so those are 9 subtests. It is immutable: each call returns a new workflow.
 *
 * @param <S> the subject under test
 * @param <T> the state that the stages of one case share
 */
public final class Workflow<S, T> {
  /**
   * A set-up or an assertion.
   *
   * @param <S> the subject under test
   * @param <T> the state that the stages of one case share
   */
  @FunctionalInterface
  public interface Stage<S, T> {
    /** Runs in the subtest {@code t}, with its subject and state. */
    void run(TestScope t, S subject, T state) throws Exception;
  }

  private enum Kind {
    LASTING,
    ONCE,
    CHECK
  }

  private record Part<S, T>(Kind kind, Stage<S, T> stage) {}

  private record Case<S, T>(String name, Chain<Part<S, T>> parts) {}

  /** The cases up to one, and the names of the alternatives taken before it. */
  private record Route<S, T>(Chain<Case<S, T>> cases, String taken) {}

  private final Factory<S> subject;
  private final Factory<T> state;
  private final Chain<Chain<Case<S, T>>> steps;
  private final Plan plan;

  private Workflow(
      Factory<S> subject, Factory<T> state, Chain<Chain<Case<S, T>>> steps, Plan plan) {
    this.subject = subject;
    this.state = state;
    this.steps = steps;
    this.plan = plan;
  }

  /** Returns a workflow with no steps. The factories are called for each case, with its scope. */
  public static <S, T> Workflow<S, T> of(Factory<S> subject, Factory<T> state) {
    return new Workflow<>(subject, state, Chain.empty(), Plan.DEFAULT);
  }

  /** Starts a step, with its first case. */
  @CheckReturnValue
  public Workflow<S, T> step(String name) {
    return new Workflow<>(
        subject,
        state,
        steps.add(Chain.<Case<S, T>>empty().add(new Case<>(name, Chain.empty()))),
        plan);
  }

  /**
   * Starts another case of the latest step.
   *
   * @throws IllegalStateException before any step
   */
  @CheckReturnValue
  public Workflow<S, T> alternative(String name) {
    return edit(
        "The alternative '" + name + "'", step -> step.add(new Case<>(name, Chain.empty())));
  }

  /** Adds set-up to the latest case, which the later cases of its flows get too. */
  @CheckReturnValue
  public Workflow<S, T> lasting(Stage<S, T> setUp) {
    return add(Kind.LASTING, setUp);
  }

  /** Adds set-up for the latest case alone. */
  @CheckReturnValue
  public Workflow<S, T> once(Stage<S, T> setUp) {
    return add(Kind.ONCE, setUp);
  }

  /** Adds an assertion to the latest case. */
  @CheckReturnValue
  public Workflow<S, T> check(Stage<S, T> assertion) {
    return add(Kind.CHECK, assertion);
  }

  /** Makes the cases {@linkplain TestGroup#parallel parallel} subtests. */
  @CheckReturnValue
  public Workflow<S, T> parallel() {
    return new Workflow<>(subject, state, steps, plan.inParallel());
  }

  /** Sets the most cases that there may be. With more, none is run. */
  @CheckReturnValue
  public Workflow<S, T> limit(int most) {
    return new Workflow<>(subject, state, steps, plan.upTo(most));
  }

  private Workflow<S, T> add(Kind kind, Stage<S, T> stage) {
    return edit(
        kind.name().toLowerCase(Locale.ROOT) + "()",
        step ->
            step.editLast(last -> new Case<>(last.name, last.parts.add(new Part<>(kind, stage)))));
  }

  private Workflow<S, T> edit(String what, UnaryOperator<Chain<Case<S, T>>> change) {
    if (steps.size() == 0) {
      throw new IllegalStateException(what + " comes before any step. Start one with step(name).");
    }
    return new Workflow<>(subject, state, steps.editLast(change), plan);
  }

  /**
   * Starts a subtest of {@code t} for each case. Its name is the alternatives taken before it and
   * its own, joined by {@code " > "}.
   */
  public void run(TestGroup t) {
    if (steps.size() == 0) {
      throw new IllegalStateException(
          "The workflow has no step. It is immutable: keep what step() returns.");
    }
    long flows = 1;
    long cases = 0;
    for (Chain<Case<S, T>> step : steps.toList()) {
      flows *= step.size();
      cases += flows;
      plan.admit("The workflow of " + t.path(), cases);
    }
    List<Route<S, T>> routes = List.of(new Route<>(Chain.empty(), ""));
    for (Chain<Case<S, T>> step : steps.toList()) {
      List<Route<S, T>> longer = new ArrayList<>();
      for (Route<S, T> route : routes) {
        for (Case<S, T> next : step.toList()) {
          String name = route.taken + next.name;
          Chain<Case<S, T>> upToNext = route.cases.add(next);
          longer.add(new Route<>(upToNext, step.size() > 1 ? name + " > " : route.taken));
          plan.start(t, name, s -> play(s, upToNext.toList(), next));
        }
      }
      routes = longer;
    }
  }

  private void play(TestScope t, List<Case<S, T>> cases, Case<S, T> own) throws Exception {
    S freshSubject = subject.create(t);
    T freshState = state.create(t);
    for (Kind kind : Kind.values()) {
      for (Case<S, T> each : kind == Kind.LASTING ? cases : List.of(own)) {
        for (Part<S, T> part : each.parts.toList()) {
          if (part.kind == kind) {
            part.stage.run(t, freshSubject, freshState);
          }
        }
      }
    }
  }
}
