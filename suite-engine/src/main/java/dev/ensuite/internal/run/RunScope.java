package dev.ensuite.internal.run;

import static java.util.Objects.requireNonNull;

import dev.ensuite.Helper;
import dev.ensuite.HelperScope;
import dev.ensuite.Lasting;
import dev.ensuite.internal.config.Settings;
import dev.ensuite.internal.output.RunOutput;
import dev.ensuite.internal.output.StandardStreams;
import dev.ensuite.internal.report.ReportWriter;
import dev.ensuite.internal.report.Shards;
import dev.ensuite.internal.report.Starts;
import dev.ensuite.internal.scope.Scope;
import dev.ensuite.internal.stray.TestThread;
import dev.ensuite.internal.time.Budget;
import dev.ensuite.internal.time.Execution;
import dev.ensuite.internal.time.Strand;
import dev.ensuite.internal.tree.Reporter;
import dev.ensuite.internal.tree.Results;
import dev.ensuite.internal.tree.ScopeNode;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The root scope. It stays open across any number of executions, until it is closed. */
public final class RunScope extends Scope {
  private final RunOutput output;
  private final boolean reported;

  /** Null unless a report is written. */
  private final @Nullable ReportWriter report;

  private final @Nullable Path reportFolder;
  private final long ownSeed = Math.floorMod(System.nanoTime(), 1_000_000_000L);

  /** The settings that what is shared has been built on. */
  private final Map<String, Optional<String>> keysRead = new ConcurrentHashMap<>();

  private final Lasting lasting;
  private final Starts starts;

  private RunScope(
      Settings settings,
      boolean reported,
      RunOutput output,
      @Nullable Lasting lasting,
      Starts starts) {
    super(null, new ScopeNode(settings, output, ScopeNode.current()));
    this.output = output;
    this.reported = reported;
    this.reportFolder = settings.report;
    this.lasting = lasting == null ? new NotWatching(this) : lasting;
    this.starts = starts;
    this.report =
        settings.report == null || !output.isTranscribed()
            ? null
            : new ReportWriter(settings.report, reported, starts);
    results.markStart();
  }

  static RunScope of(
      Settings settings, boolean reported, @Nullable Lasting lasting, Starts starts) {
    RunOutput output = new RunOutput(reported, settings.report != null, ScopeNode.current());
    return new RunScope(settings, reported, output, lasting, starts);
  }

  /** Returns a scope that outlasts runs, and has their reports show its starts. */
  static RunScope kept(Settings settings, Lasting lasting, Starts starts) {
    return new RunScope(settings, false, new RunOutput(false, false, null), lasting, starts);
  }

  /**
   * Returns a scope outside any run, for what lasts as long as the JVM. It never ends: a shutdown
   * hook would stop servers under applications that are still closing.
   */
  public static RunScope detached(Settings settings) {
    return of(settings, false, null, new Starts());
  }

  public RunOutput output() {
    return output;
  }

  public Execution newExecution() {
    return new Execution(node.settings().parallelism, stop);
  }

  /** Runs the work with the standard streams routed. Calls must not overlap. */
  void execute(BooleanSupplier isCancelled, Strand.Work work) {
    stop.cancelWhen(isCancelled);
    StandardStreams streams = output.route();
    try (streams) {
      Execution execution = newExecution();
      execution.drive(new Strand(execution, null, work));
    }
  }

  void abort(String reason) {
    stop.abort(reason);
  }

  /** Tears the run down, and writes the report's page. */
  void close() {
    if (!hooks.sharedValues().closeIfUnused() || !lifecycle.endIfIdle()) {
      execute(() -> false, lifecycle);
    }
    if (report != null) {
      report.runEnded(results);
    }
  }

  /**
   * Whether all that the run has started would be the same under these settings. A report goes on
   * unless they name another.
   */
  boolean canServe(Settings next) {
    return (next.report == null || next.report.equals(reportFolder))
        && keysRead.entrySet().stream()
            .allMatch(read -> next.get(read.getKey()).equals(read.getValue()));
  }

  @Override
  public Optional<String> config(String key) {
    Optional<String> value = super.config(key);
    keysRead.put(key, value);
    return value;
  }

  @Override
  public HelperScope openScope(String name, Map<String, Helper> helpers) {
    ResidentScope scope = new ResidentScope(this, name, new LinkedHashMap<>(helpers));
    scope.open(newExecution());
    // After its start, so that it ends before the values that its helpers share.
    cleanup(scope::close);
    return scope;
  }

  @Override
  public Lasting lasting() {
    return lasting;
  }

  @Override
  public void reportStart(String kind, String name, Duration took, String reason) {
    Instant now = Results.instant(System.nanoTime());
    if (reportFolder != null) {
      starts.add(
          new Starts.Start(
              requireNonNull(kind, "kind"),
              requireNonNull(name, "name"),
              requireNonNull(reason, "reason"),
              now.minus(took.abs()),
              now));
    }
  }

  boolean hasFailedStart() {
    return hooks.sharedValues().hasFailed();
  }

  /** What is wrong with the settings, which fails each suite. */
  public List<String> mistakes() {
    Settings settings = node.settings();
    String unreadable = settings.shard == null ? null : Shards.of(settings.shard).mistake();
    return unreadable == null ? settings.mistakes() : List.of(unreadable);
  }

  @Nullable Long shuffleSeed() {
    return node.settings().shuffleSeed(ownSeed);
  }

  public void suiteEnded(Class<?> suite, Results its, boolean rerunnable) {
    if (report != null) {
      TestThread.shielded(() -> report.suiteEnded(suite.getName(), its, rerunnable));
    }
  }

  @Override
  protected void fail(Throwable failure) {
    if (!hooks.sharedValues().failCurrentStart(failure)) {
      super.fail(failure);
    }
  }

  /** Shows what the run's scope logged, if it failed. */
  @Override
  public Reporter reporter() {
    return new Reporter() {
      @Override
      public void finished(Ending ending) {
        if (ending.output() != null && !ending.failures().isEmpty() && reported) {
          output.show(ending.output());
        }
      }
    };
  }

  /** The run's lifecycle proceeds only when the run closes, and so has little but teardown. */
  @Override
  public boolean setUpAndRun() {
    return lifecycle.attempt(
        new Budget(node, stop, null, " waiting for a shared value", true),
        hooks.sharedValues()::close);
  }
}
