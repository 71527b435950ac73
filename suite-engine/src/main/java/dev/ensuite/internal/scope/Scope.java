package dev.ensuite.internal.scope;

import static java.util.Objects.requireNonNull;

import dev.ensuite.Action;
import dev.ensuite.CapturedOutput;
import dev.ensuite.Condition;
import dev.ensuite.Context;
import dev.ensuite.Factory;
import dev.ensuite.Helper;
import dev.ensuite.Key;
import dev.ensuite.Outcome;
import dev.ensuite.TestScope;
import dev.ensuite.TestStats;
import dev.ensuite.internal.config.Mistake;
import dev.ensuite.internal.context.Bindings;
import dev.ensuite.internal.output.OutputBuffer;
import dev.ensuite.internal.output.OutputOwner;
import dev.ensuite.internal.output.ScopeOutput;
import dev.ensuite.internal.schedule.Claim;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import org.opentest4j.AssertionFailedError;
import org.opentest4j.TestAbortedException;

/**
 * What user code can do with a scope. The subclasses fill in the phases that {@link Lifecycle} goes
 * through.
 */
abstract class Scope implements TestScope, OutputOwner {
  final @Nullable Scope parent;
  final Results results;
  final Lifecycle lifecycle = new Lifecycle(this);
  final Hooks hooks = new Hooks(this);

  /** What the latest {@code fatal} threw. */
  volatile @Nullable ScopeExit exit;

  // Guarded by hooks: users hold the scope itself, and may lock it.
  private @Nullable ScopeOutput output;
  private @Nullable Path tempDir;

  Scope(@Nullable Scope parent, String name) {
    this.parent = parent;
    this.results = new Results(name, parent == null ? null : parent.results);
  }

  abstract RunScope run();

  abstract Reporter reporter();

  /** Calls the before-hooks and the body. Returns whether all of them came back normally. */
  abstract boolean setUpAndRun();

  /** Whether another engine runs the body, so that the lifecycle pauses after the before-hooks. */
  boolean isHosted() {
    return false;
  }

  final Budget hookBudget(String doing) {
    return new Budget(this, run().settings.timeout, doing, false);
  }

  @Nullable Claim claim() {
    return null;
  }

  @Nullable String reasonNotToStart() {
    return null;
  }

  /** Takes over the context and helpers from the scope above, as they are at the start. */
  void inherit() {
    hooks.startFrom(Bindings.EMPTY, List.of());
  }

  /** Runs the children that still wait. After a takeover it is called again. */
  void runChildren(boolean completed) {}

  Budget budgetForTasks() {
    return new Budget(this, run().settings.timeout, "", false);
  }

  void beforeTeardown() {}

  void afterEnd() {}

  /** The name from which a shuffle takes this scope's place. */
  String orderName() {
    return path();
  }

  String describe() {
    return path();
  }

  /** Records a failure here, or if it is late, in the nearest scope that is still open. */
  void fail(Throwable failure) {
    Failures.trim(failure);
    if (results.addFailure(failure)) {
      return;
    }
    Throwable late =
        new AssertionError(
            "Late failure of "
                + describe()
                + ", which had already ended. Start background work with t.async, so that it is"
                + " awaited. The failure: "
                + failure,
            failure);
    late.setStackTrace(failure.getStackTrace());
    for (Scope above = parent; above != null; above = above.parent) {
      if (above.results.addFailure(late)) {
        return;
      }
    }
    run()
        .sink()
        .text(
            true,
            Failures.logLine("[late] after the run:", new Object[] {late})
                + System.lineSeparator());
  }

  /** Takes note of what user code threw. */
  final void absorb(Throwable thrown) {
    Throwable inner = Failures.unwrap(thrown);
    if (inner instanceof TestAbortedException) {
      results.skip(Objects.requireNonNullElse(inner.getMessage(), "aborted"), inner);
    } else if (!(inner instanceof ScopeExit stop)) {
      if (!results.hasFailure(inner)) {
        fail(thrown);
      }
    } else if (stop.scope != this && isBelow(stop.scope)) {
      String reason = "stopped by a failure of " + stop.scope.describe();
      results.skip(reason, new TestAbortedException(reason));
    } else if (stop.scope != this) {
      fail(stop.failure);
    }
  }

  private boolean isBelow(Scope other) {
    return parent != null && (parent == other || parent.isBelow(other));
  }

  final void push(Action action) {
    push(action, false);
  }

  private void push(Action action, boolean last) {
    if (!lifecycle.push(action, last)) {
      Throwable late = new Mistake("A cleanup was registered after teardown, and was run at once.");
      try {
        action.run();
      } catch (Throwable e) {
        late.addSuppressed(e);
      }
      throw fatal(late);
    }
  }

  @Override
  public final ScopeOutput output() {
    synchronized (hooks) {
      if (output == null) {
        output =
            new ScopeOutput(
                run().sink(),
                run().reportsOutput && !runsAlone() && !results.isClosed(),
                run().report != null);
      }
      return output;
    }
  }

  /** A failure shows the logs of the scopes above it too, as tools show output by test. */
  final @Nullable OutputBuffer endOutput() {
    if (!failed()) {
      synchronized (hooks) {
        return output == null ? null : output.end(List.of());
      }
    }
    results.keepTranscript(output().transcript());
    List<OutputBuffer> logs = new ArrayList<>();
    for (Scope at = this; at != null; at = at.parent) {
      OutputBuffer lines = at.output().takeLog();
      if (lines != null) {
        logs.add(0, lines);
      }
    }
    return output().end(logs);
  }

  @Override
  public final String name() {
    return results.name();
  }

  @Override
  public final String path() {
    return results.path();
  }

  @Override
  public final Optional<TestScope> parent() {
    return Optional.ofNullable(parent);
  }

  @Override
  public final Context context() {
    return Hooks.contextOf(hooks.bindings());
  }

  @Override
  public boolean isStep() {
    return false;
  }

  @Override
  public final Optional<Instant> deadline() {
    Budget budget = lifecycle.budget();
    return budget == null ? Optional.empty() : budget.deadline();
  }

  @Override
  public final Optional<String> config(String key) {
    return run().settings.get(key);
  }

  @Override
  public final void log(String format, @Nullable Object... args) {
    String line = "[" + describe() + "] " + Failures.logLine(format, args);
    if (results.isClosed()) {
      run().sink().text(false, "[late] " + line + System.lineSeparator());
    } else if (run().settings.verbose) {
      output().note(line);
    } else {
      output().log(line);
    }
  }

  @Override
  public final void error(String format, @Nullable Object... args) {
    fail(new AssertionFailedError(Failures.format(format, args), Failures.causeIn(args)));
  }

  @Override
  public final void error(Throwable cause) {
    Throwable failure = orComplaint(cause);
    if (!results.hasFailure(failure)) {
      fail(failure);
    }
  }

  @Override
  public final boolean check(Action assertion) {
    try {
      assertion.run();
      return true;
    } catch (ScopeExit | TestAbortedException | Strand.Abandoned e) {
      throw e;
    } catch (Throwable e) {
      Budget budget = lifecycle.budget();
      if (Failures.comesFromInterrupt(e) && budget != null && budget.isOver()) {
        throw new ScopeExit(budget.owner, budget.blameOwner("", e.getStackTrace()));
      }
      fail(e);
      return false;
    }
  }

  @Override
  public final boolean check(Condition condition) {
    Action assertion =
        () -> {
          if (!condition.holds()) {
            throw new AssertionFailedError("The checked condition is false");
          }
        };
    return check(assertion);
  }

  @Override
  public final RuntimeException fatal(String format, @Nullable Object... args) {
    throw fatal(new AssertionFailedError(Failures.format(format, args), Failures.causeIn(args)));
  }

  @Override
  public final RuntimeException fatal(Throwable cause) {
    Throwable failure = orComplaint(cause);
    error(failure);
    ScopeExit stop = new ScopeExit(this, failure);
    exit = stop;
    throw stop;
  }

  private static Throwable orComplaint(@Nullable Throwable cause) {
    return cause == null ? new AssertionFailedError("Failed with a null cause") : cause;
  }

  @Override
  public final RuntimeException skip(String reason) {
    TestAbortedException skip = new TestAbortedException(reason);
    Failures.trim(skip);
    absorb(skip);
    throw skip;
  }

  @Override
  public final boolean failed() {
    return results.failed();
  }

  @Override
  public final boolean skipped() {
    return results.outcome() == Outcome.SKIPPED;
  }

  @Override
  public final TestStats stats() {
    return results;
  }

  @Override
  public final void cleanup(Action action) {
    push(hooks.attributed(requireNonNull(action, "action")));
  }

  @Override
  public final void cleanupLast(Action action) {
    push(hooks.attributed(requireNonNull(action, "action")), true);
  }

  @Override
  public final <C extends AutoCloseable> C manage(C resource) {
    cleanup(requireNonNull(resource, "resource")::close);
    return resource;
  }

  @Override
  public final <H extends Helper> H use(H helper) {
    try {
      hooks.use(requireNonNull(helper, "helper"));
      return helper;
    } catch (ScopeExit | TestAbortedException | Strand.Abandoned e) {
      throw e;
    } catch (Throwable e) {
      throw fatal(e);
    }
  }

  @Override
  public final <V> V shared(Key<V> key, Factory<V> factory) {
    return run().sharedValues.get(requireNonNull(key, "key"), "value '" + key + "'", factory);
  }

  @Override
  public final <V extends @Nullable Object> Future<V> async(Callable<V> task) {
    Future<V> future = lifecycle.startTask(requireNonNull(task, "task"));
    if (future == null) {
      throw fatal(new Mistake("async was called after teardown, so nothing would await the task."));
    }
    return future;
  }

  @Override
  public final Future<?> async(Action task) {
    requireNonNull(task, "task");
    Callable<@Nullable Object> call =
        () -> {
          task.run();
          return null;
        };
    return async(call);
  }

  @Override
  public final Path tempDir() {
    synchronized (hooks) {
      if (tempDir == null) {
        Path created = TempDirs.create(name());
        cleanup(() -> TempDirs.remove(created));
        tempDir = created;
      }
      return tempDir;
    }
  }

  @Override
  public final void setProperty(String key, String value) {
    if (!runsAlone()) {
      throw fatal(
          new Mistake(
              describe()
                  + " cannot set the system property '"
                  + key
                  + "', as other tests may be running. Make the test exclusive, or pass the value"
                  + " through the context."));
    }
    String old = System.setProperty(key, value);
    cleanup(() -> System.getProperties().compute(key, (k, v) -> old));
  }

  @Override
  public final CapturedOutput captureOutput() {
    return output().capture();
  }

  @Override
  public final String toString() {
    return describe();
  }
}
