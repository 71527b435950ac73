package dev.ensuite.internal.scope;

import static java.util.Objects.requireNonNull;

import dev.ensuite.Action;
import dev.ensuite.CapturedOutput;
import dev.ensuite.Condition;
import dev.ensuite.Context;
import dev.ensuite.Factory;
import dev.ensuite.Helper;
import dev.ensuite.HelperScope;
import dev.ensuite.Key;
import dev.ensuite.Lasting;
import dev.ensuite.Outcome;
import dev.ensuite.TestScope;
import dev.ensuite.TestStats;
import dev.ensuite.internal.config.Mistake;
import dev.ensuite.internal.context.Bindings;
import dev.ensuite.internal.failure.Failures;
import dev.ensuite.internal.failure.Messages;
import dev.ensuite.internal.failure.Untrusted;
import dev.ensuite.internal.hook.Contexts;
import dev.ensuite.internal.hook.Hooks;
import dev.ensuite.internal.phase.Lifecycle;
import dev.ensuite.internal.phase.Phases;
import dev.ensuite.internal.phase.Turn;
import dev.ensuite.internal.time.Budget;
import dev.ensuite.internal.time.Stop;
import dev.ensuite.internal.time.Strand;
import dev.ensuite.internal.tree.Results;
import dev.ensuite.internal.tree.ScopeExit;
import dev.ensuite.internal.tree.ScopeNode;
import java.lang.reflect.Method;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import org.opentest4j.AssertionFailedError;
import org.opentest4j.TestAbortedException;

/** What user code can do with a scope. Each kind fills in the {@link Phases}. */
public abstract class Scope implements TestScope, Phases {
  protected final ScopeNode node;
  protected final Results results;
  protected final Stop stop;
  protected final Lifecycle lifecycle;
  protected final Hooks hooks;
  private final @Nullable Scope parent;

  /** What the latest {@code fatal} threw. */
  private volatile @Nullable ScopeExit exit;

  // Guarded by hooks: users hold the scope itself, and may lock it.
  private @Nullable Path tempDir;

  /** Only the run has no parent. */
  protected Scope(@Nullable Scope parent, ScopeNode node) {
    this.parent = parent;
    this.node = node;
    this.results = node.results();
    this.stop = parent == null ? new Stop(node) : parent.stop;
    this.lifecycle = new Lifecycle(node, this, stop);
    this.hooks = new Hooks(this, node, lifecycle, parent == null ? null : parent.hooks);
  }

  public final ScopeNode node() {
    return node;
  }

  public final Lifecycle lifecycle() {
    return lifecycle;
  }

  /** The name from which a shuffle takes this scope's place. */
  public String orderName() {
    return path();
  }

  protected final @Nullable ScopeExit latestExit() {
    return exit;
  }

  protected void fail(Throwable failure) {
    node.fail(failure);
  }

  /** Fails with each of the mistakes on a line, and returns whether there were any. */
  protected final boolean failFor(List<String> mistakes) {
    if (!mistakes.isEmpty()) {
      fail(new Mistake(String.join(System.lineSeparator(), mistakes)));
    }
    return !mistakes.isEmpty();
  }

  /** The run hands nothing down: a suite gets only what its own shared helpers have added. */
  @Override
  public void begin() {
    if (parent != null) {
      hooks.inherit(parent.parent == null ? null : parent.hooks);
    }
  }

  @Override
  public final Bindings bindings() {
    return hooks.bindings();
  }

  @Override
  public Budget budgetForTasks() {
    return lifecycle.hookBudget("");
  }

  @Override
  public void report() {
    reporter().finished(node.ending());
  }

  @Override
  public Optional<Object> suite() {
    return Optional.empty();
  }

  @Override
  public final Optional<Method> method() {
    return Optional.ofNullable(node.method());
  }

  @Override
  public final boolean isParallel() {
    return node.isParallel();
  }

  @Override
  public final boolean runsAlone() {
    return node.runsAlone();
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
    return Contexts.of(hooks.bindings());
  }

  @Override
  public final boolean isStep() {
    return node.isStep();
  }

  @Override
  public final Optional<Instant> deadline() {
    Budget budget = lifecycle.budget();
    return budget == null ? Optional.empty() : budget.deadline();
  }

  @Override
  public Optional<String> config(String key) {
    return node.settings().get(key);
  }

  @Override
  public final void log(String format, @Nullable Object... args) {
    node.log(Messages.logLine(format, args));
  }

  @Override
  public final void error(String format, @Nullable Object... args) {
    fail(new AssertionFailedError(Messages.format(format, args), Messages.causeIn(args)));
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
    } catch (Throwable e) {
      rethrowIfItStops(e);
      Budget budget = lifecycle.budget();
      if (Failures.comesFromInterrupt(e) && budget != null && budget.isOver()) {
        throw budget.exit(Untrusted.frames(e));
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
    throw fatal(new AssertionFailedError(Messages.format(format, args), Messages.causeIn(args)));
  }

  @Override
  public final RuntimeException fatal(Throwable cause) {
    Throwable failure = orComplaint(cause);
    error(failure);
    ScopeExit unwinding = node.exit(failure);
    exit = unwinding;
    throw unwinding;
  }

  private static Throwable orComplaint(@Nullable Throwable cause) {
    return cause == null ? new AssertionFailedError("Failed with a null cause") : cause;
  }

  @Override
  public final RuntimeException skip(String reason) {
    TestAbortedException skip = new TestAbortedException(reason);
    Failures.trim(skip);
    node.absorb(skip);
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
    hooks.pushCleanup(requireNonNull(action, "action"), Turn.NEWEST_FIRST);
  }

  @Override
  public final void cleanupFirst(Action action) {
    hooks.pushCleanup(requireNonNull(action, "action"), Turn.FIRST);
  }

  @Override
  public final void cleanupLast(Action action) {
    hooks.pushCleanup(requireNonNull(action, "action"), Turn.LAST);
  }

  @Override
  public final void onFailure(Action action) {
    lifecycle.onFailure(requireNonNull(action, "action"));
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
    } catch (Throwable e) {
      rethrowIfItStops(e);
      throw fatal(e);
    }
  }

  private static void rethrowIfItStops(Throwable thrown) {
    if (thrown instanceof ScopeExit
        || thrown instanceof Strand.Abandoned
        || Failures.isSkip(thrown)) {
      throw Failures.<RuntimeException>rethrow(thrown);
    }
  }

  /** The run does it. */
  @Override
  public HelperScope openScope(String name, Map<String, Helper> helpers) {
    return requireNonNull(parent).openScope(name, helpers);
  }

  @Override
  public Lasting lasting() {
    return requireNonNull(parent).lasting();
  }

  @Override
  public void reportStart(String kind, String name, Duration took, String reason) {
    requireNonNull(parent).reportStart(kind, name, took, reason);
  }

  protected static Hooks hooksOf(TestScope other) {
    return ((Scope) other).hooks;
  }

  @Override
  public final <V> V shared(Key<V> key, Factory<V> factory) {
    return hooks.sharedValues().get(requireNonNull(key, "key"), "value '" + key + "'", factory);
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
        Path created = manage(TempDir.create(name())).path();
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
              this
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
    return node.output().capture();
  }

  @Override
  public final String toString() {
    return results.describe();
  }
}
