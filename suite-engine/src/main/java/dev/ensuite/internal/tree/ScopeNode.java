package dev.ensuite.internal.tree;

import dev.ensuite.Outcome;
import dev.ensuite.internal.config.Settings;
import dev.ensuite.internal.context.Bindings;
import dev.ensuite.internal.context.Owner;
import dev.ensuite.internal.context.ThreadState;
import dev.ensuite.internal.failure.Failures;
import dev.ensuite.internal.failure.Messages;
import dev.ensuite.internal.failure.Untrusted;
import dev.ensuite.internal.output.OutputBuffer;
import dev.ensuite.internal.output.OutputOwner;
import dev.ensuite.internal.output.RunOutput;
import dev.ensuite.internal.output.ScopeOutput;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.opentest4j.TestAbortedException;

/**
 * A scope's place in the tree: who gets its failures and its output. Contexts and threads refer to
 * this and not to the scope, so a thread that is left running keeps little alive. Safe on any
 * thread.
 */
public final class ScopeNode implements Owner, OutputOwner {
  /** How a scope is scheduled beside its siblings. */
  public enum Overlap {
    NONE,
    STEP,
    PARALLEL,
    EXCLUSIVE
  }

  private final @Nullable ScopeNode parent;

  /** The parent, or for a run the scope whose code started it. */
  private final @Nullable ScopeNode above;

  private final Results results;
  private final Overlap overlap;
  private final boolean alone;
  private final @Nullable Method method;
  private final RunOutput runOutput;
  private volatile Settings settings;
  private volatile ThreadState threadState = ThreadState.NONE;

  private volatile @Nullable ScopeNode heir;

  // Guarded by this.
  private @Nullable ScopeOutput output;
  private boolean holdsOutput;

  /** Makes the root, for a run. */
  public ScopeNode(Settings settings, RunOutput runOutput, @Nullable ScopeNode caller) {
    this.parent = null;
    this.above = caller;
    this.results = new Results("run", null);
    this.overlap = Overlap.NONE;
    this.alone = caller == null || caller.alone;
    this.method = null;
    this.runOutput = runOutput;
    this.settings = settings;
    this.holdsOutput = !alone;
  }

  /** Without a {@code method} of its own, it has its parent's. */
  public ScopeNode(ScopeNode parent, String name, Overlap overlap, @Nullable Method method) {
    this.parent = parent;
    this.above = parent;
    this.results = new Results(name, parent.results);
    this.overlap = overlap;
    this.alone = overlap == Overlap.EXCLUSIVE ? parent.root().alone : parent.alone && !isParallel();
    this.method = method == null ? parent.method : method;
    this.runOutput = parent.runOutput;
    this.settings = parent.settings;
    this.holdsOutput = !alone;
  }

  /** Returns the scope that this thread works for, if any. */
  public static @Nullable ScopeNode current() {
    return Bindings.currentOwner() instanceof ScopeNode node ? node : null;
  }

  public @Nullable ScopeNode parent() {
    return parent;
  }

  /** Like {@link #parent}, but a run is below the scope whose code started it. */
  public @Nullable ScopeNode above() {
    return above;
  }

  public ScopeNode root() {
    return parent == null ? this : parent.root();
  }

  /** Names who takes a run's failures after its end, since threads that it started go on. */
  public void setHeir(ScopeNode next) {
    heir = next;
  }

  public @Nullable ScopeNode heir() {
    return root().heir;
  }

  public boolean isWithin(ScopeNode other) {
    return this == other || (above != null && above.isWithin(other));
  }

  public Results results() {
    return results;
  }

  public boolean hasEnded() {
    return results.isClosed();
  }

  public boolean isParallel() {
    return overlap == Overlap.PARALLEL;
  }

  public boolean isStep() {
    return overlap == Overlap.STEP;
  }

  public boolean runsAlone() {
    return alone;
  }

  public @Nullable Method method() {
    return method;
  }

  /** Whether a report is written, which needs more times than stats do. */
  public boolean isInReport() {
    return runOutput.isTranscribed();
  }

  public Settings settings() {
    return settings;
  }

  /** Gives a run the settings for the suites that follow. */
  public void configure(Settings next) {
    settings = next;
  }

  @Override
  public ThreadState threadState() {
    return threadState;
  }

  public void setThreadState(ThreadState state) {
    threadState = state;
  }

  /** Records a failure here, or if it is late, in the nearest scope that is still open. */
  public void fail(Throwable failure) {
    Failures.trim(failure);
    if (results.addFailure(failure)) {
      return;
    }
    Throwable late =
        Failures.explained(
            "Late failure of "
                + this
                + ", which had already ended. Start background work with t.async, so that it is"
                + " awaited. The failure: ",
            failure);
    for (ScopeNode at = parent; at != null; at = at.parent) {
      if (at.results.addFailure(late)) {
        return;
      }
    }
    ScopeNode next = heir();
    if (next == null || !next.results.addFailure(late)) {
      runOutput.line(true, Messages.withTrace("[late] after the run:", late));
    }
  }

  /** Takes note of what user code threw. */
  public void absorb(Throwable thrown) {
    Throwable inner = Failures.unwrap(thrown);
    if (Failures.isSkip(inner)) {
      results.skip(Untrusted.message(inner, "aborted"), Failures.asAborted(inner));
    } else if (!(inner instanceof ScopeExit stop)) {
      if (!results.hasFailure(inner)) {
        fail(thrown);
      }
    } else if (results.isBelow(stop.scope)) {
      String reason = "stopped by a failure of " + stop.scope.describe();
      results.skip(reason, new TestAbortedException(reason));
    } else if (stop.scope != results) {
      fail(stop.failure());
    }
  }

  /** A task that was told to stop has not failed. */
  @Override
  public void taskFailed(Throwable thrown) {
    if (!Failures.comesFromInterrupt(thrown)) {
      absorb(thrown);
    }
  }

  /** Returns what unwinds user code after this scope has recorded the failure. */
  public ScopeExit exit(Throwable failure) {
    return new ScopeExit(results, failure);
  }

  /** Keeps a line for the case of a failure. */
  public void log(String text) {
    String line = "[" + this + "] " + text;
    if (hasEnded() || settings.verbose) {
      note(line);
    } else {
      output().log(line);
    }
  }

  /** Shows a line with the scope's output. */
  public void note(String line) {
    if (hasEnded()) {
      runOutput.line(false, "[late] " + line);
    } else {
      output().note(line);
    }
  }

  /** Shows what the scope has logged between two lines, without waiting for its end. */
  public void showNow(String first, String last) {
    runOutput.line(false, first);
    OutputBuffer lines = output().takeLog();
    if (lines != null) {
      runOutput.show(lines);
    }
    runOutput.line(false, last);
  }

  /** Keeps the output until the scope ends, even if it runs alone. */
  public synchronized void holdOutput() {
    holdsOutput = true;
  }

  @Override
  public synchronized ScopeOutput output() {
    if (output == null) {
      output = runOutput.forScope(holdsOutput);
    }
    return output;
  }

  /** A failure shows the logs of the scopes above it too, as tools show output by test. */
  public Reporter.Ending ending() {
    boolean flaky = results.failedEarlier() && results.outcome() == Outcome.PASSED;
    if (flaky) {
      output().note("FLAKY: " + this + " failed, and passed when it ran again.");
    }
    OutputBuffer rest;
    if (results.failed()) {
      List<OutputBuffer> logs = new ArrayList<>();
      for (ScopeNode at = this; at != null; at = at.parent) {
        OutputBuffer lines = at.output().takeLog();
        if (lines != null) {
          logs.add(0, lines);
        }
      }
      rest = output().end(logs);
    } else {
      synchronized (this) {
        rest = output == null ? null : output.end(List.of());
      }
    }
    synchronized (this) {
      holdsOutput = false;
    }
    if (results.failed() || results.failedEarlier()) {
      results.keepTranscript(output().transcript());
    }
    return new Reporter.Ending(results.failures(), results.skipCause(), rest, flaky);
  }

  @Override
  public String toString() {
    return results.describe();
  }
}
