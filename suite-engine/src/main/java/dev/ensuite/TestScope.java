package dev.ensuite;

import java.lang.reflect.Method;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * The run, a suite, a test or a subtest. Every method is safe on any thread.
 *
 * <p>A scope ends in this order: its body, its parallel subtests, its async tasks, then its
 * after-hooks and cleanups, newest first. A failure that arrives later fails the nearest scope
 * above it that is still open, and names this one.
 *
 * <p>This interface is for calling, not for implementing: it may gain methods.
 */
public interface TestScope {
  /** Returns a suite's simple class name, a test's method name, or a subtest's unique name. */
  String name();

  /**
   * Returns {@code Suite/method/subtest}, with {@code \} before a {@code /} or {@code \} that is
   * part of a name. The run's path is empty.
   */
  String path();

  /** Returns the enclosing scope, or nothing for the run. */
  Optional<TestScope> parent();

  /** Returns the instance of the suite that this scope is or belongs to, or nothing for the run. */
  Optional<Object> suite();

  /** Returns the test's method, also in its subtests, or nothing for a suite and the run. */
  Optional<Method> method();

  /** Returns the context as hooks and {@link #use} have left it so far. */
  Context context();

  /** Returns whether this is a {@linkplain TestGroup#step step}. */
  boolean isStep();

  /** Returns whether this scope may overlap its siblings, as side-by-side suites do. */
  boolean isParallel();

  /** Returns whether nothing is parallel from here up to the run or to an exclusive scope. */
  boolean runsAlone();

  /**
   * Returns when the current work times out, or nothing if timeouts are off. It moves later after
   * time spent queued, and teardown has a fresh one.
   */
  Optional<Instant> deadline();

  /** Returns a Platform configuration parameter, such as one given with {@code -D}. */
  Optional<String> config(String key);

  /**
   * Adds a line that is shown if this scope fails, or always with {@code ensuite.verbose}. Without
   * arguments the format is literal text. A last argument that is a {@link Throwable} is the cause.
   */
  void log(String format, @Nullable Object... args);

  /** Fails this scope and goes on. The arguments are those of {@link #log}. */
  void error(String format, @Nullable Object... args);

  /** Fails this scope with {@code cause} itself and goes on. */
  void error(Throwable cause);

  /**
   * Runs an assertion of any library. If it throws, this scope fails and goes on. A skip or a
   * {@link #fatal} inside it still stops the caller.
   *
   * @return whether it passed
   */
  boolean check(Action assertion);

  /** Like {@link #check(Action)}, and false is a failure too. */
  boolean check(Condition condition);

  /**
   * Fails this scope and throws. The failure counts even if the exception is swallowed or thrown on
   * another thread. The arguments are those of {@link #log}.
   *
   * @return never; the type allows {@code throw t.fatal(…)}
   */
  RuntimeException fatal(String format, @Nullable Object... args);

  /** Like {@link #fatal(String, Object...)}, with {@code cause} itself as the failure. */
  RuntimeException fatal(Throwable cause);

  /**
   * Skips this scope and throws. A scope that has failed stays failed.
   *
   * @return never; the type allows {@code throw t.skip(…)}
   */
  RuntimeException skip(String reason);

  /** Returns whether this scope, or one below it, has failed so far. */
  boolean failed();

  /** Returns whether this scope was skipped and has not failed. */
  boolean skipped();

  /** Returns a live view of this scope's results. In teardown it covers the body and subtests. */
  TestStats stats();

  /**
   * Registers work for this scope's teardown. It runs whatever the others throw, on the scope's own
   * thread and with the interrupt flag clear. If the scope has already ended, the action runs at
   * once and the call is a late failure.
   */
  void cleanup(Action action);

  /**
   * Like {@link #cleanup}, but the action runs before every after-hook and ordinary cleanup. It
   * suits a wait for work that still needs them. Several run in the order of their registration.
   */
  void cleanupFirst(Action action);

  /**
   * Like {@link #cleanup}, but the action runs after every after-hook and ordinary cleanup,
   * whenever those were registered. It suits a check for what they leave behind. Several run in the
   * order of their registration.
   */
  void cleanupLast(Action action);

  /**
   * Registers work that explains a failure, usually through {@link #log}. It runs once, before
   * teardown, if this scope itself has failed; or else right after the step of teardown that fails
   * it. Several run in the order of their registration.
   */
  void onFailure(Action action);

  /** Closes {@code resource} as a {@link #cleanup}, and returns it. */
  <C extends AutoCloseable> C manage(C resource);

  /**
   * Starts a helper for this scope only, and returns it. Its null fields are filled, then its suite
   * hooks and its test hooks run against this scope. Its subtest hooks apply to later children, and
   * {@link #context()} has what it added. A helper that is already active is left as it is. A
   * failed start is {@linkplain #fatal(Throwable) fatal}.
   */
  <H extends Helper> H use(H helper);

  /**
   * Starts helpers in a scope that outlives this one, until it is closed or the run ends. Their
   * null fields are filled as a suite's would be, from each other first, and then their suite hooks
   * run. If one fails, the scope is torn down and this throws that failure.
   *
   * @param name what messages call the scope
   * @param helpers in the order of their hooks, each under the name of its field
   */
  HelperScope openScope(String name, Map<String, Helper> helpers);

  /**
   * Returns the run's value for {@code key}, and blocks while it is first made. The factory runs
   * once, on a thread of its own, so one caller's timeout does not spoil the value for others. If
   * it fails, this call and every later one throw with that cause.
   */
  <V> V shared(Key<V> key, Factory<V> factory);

  /** Returns the scopes that outlast the run in watch mode. */
  Lasting lasting();

  /**
   * Shows a start that has just ended in the report. Its time is then not counted as that of the
   * hooks which waited for it.
   *
   * @param kind what has started, such as {@code server} or {@code migration}
   * @param reason why an earlier one would not do, or an empty text
   */
  void reportStart(String kind, String name, Duration took, String reason);

  /**
   * Runs a task on a new thread with this scope's context. It is awaited before teardown, and a
   * throw fails this scope. If the body has thrown, tasks are interrupted after five seconds.
   * Teardown does not wait for tasks that stay blocked in {@code accept} for a second, or in a read
   * for five, since a cleanup may be what ends them. They are awaited after it.
   */
  <V extends @Nullable Object> Future<V> async(Callable<V> task);

  /** Like {@link #async(Callable)}, for a task with no result. */
  @kotlin.internal.LowPriorityInOverloadResolution
  Future<?> async(Action task);

  /**
   * Returns this scope's own folder, the same on every call. It is removed with all its content as
   * a {@link #cleanup} registered by the first call. Links inside it are removed, never followed.
   * If the JVM is killed, the next run removes it.
   */
  Path tempDir();

  /**
   * Sets a system property until this scope ends. Unless the scope {@link #runsAlone}, the call is
   * refused as a fatal failure.
   */
  void setProperty(String key, String value);

  /**
   * Records what this scope, its async tasks and its propagated executors write to {@code
   * System.out} and {@code System.err} from now on. Subtests have their own output.
   */
  CapturedOutput captureOutput();
}
