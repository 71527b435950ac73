package dev.ensuite.internal.scope;

import dev.ensuite.Helper;
import dev.ensuite.internal.config.Settings;
import dev.ensuite.internal.context.Bindings;
import dev.ensuite.internal.output.Sink;
import dev.ensuite.internal.output.StandardStreams;
import dev.ensuite.internal.report.ReportWriter;
import dev.ensuite.internal.report.Shards;
import dev.ensuite.internal.wiring.SharedHelpers;
import dev.ensuite.internal.wiring.Wired;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The root scope. It stays open across any number of executions, until it is closed. */
final class RunScope extends Scope {
  final Settings settings;
  final SharedHelpers sharedHelpers = new SharedHelpers();
  final SharedValues sharedValues = new SharedValues(this);

  /** False in a run that reports to nobody, where output goes straight to whoever started it. */
  final boolean reportsOutput;

  /** Null unless a report is written. */
  final @Nullable ReportWriter report;

  private final @Nullable Scope enclosing;
  private @Nullable Host host; // guarded by hooks
  private volatile Sink sink = StandardStreams.real();
  private volatile @Nullable BooleanSupplier cancelled;
  private volatile @Nullable String abortReason;
  private volatile Reporter.@Nullable Ending ending;

  RunScope(Settings settings, boolean reportsOutput) {
    super(null, "run");
    this.settings = settings;
    this.reportsOutput = reportsOutput;
    this.report = settings.report == null ? null : new ReportWriter(settings.report, reportsOutput);
    this.enclosing = Bindings.currentOwner() instanceof Scope scope ? scope : null;
    hooks.startFrom(Bindings.EMPTY, List.of());
    results.markStart();
  }

  /** Runs the work with the standard streams routed. Calls must not overlap. */
  void execute(BooleanSupplier isCancelled, Consumer<Strand> work) {
    cancelled = isCancelled;
    StandardStreams streams = route();
    try (streams) {
      new Execution(this).drive(work);
    }
  }

  StandardStreams route() {
    StandardStreams streams = StandardStreams.route();
    sink = enclosing != null && !reportsOutput ? enclosing.output() : streams;
    return streams;
  }

  Host host() {
    synchronized (hooks) {
      host = host == null ? new Host(this) : host;
      return host;
    }
  }

  /** What is wrong with the settings, which fails each suite. */
  List<String> mistakes() {
    String unreadable = settings.shard == null ? null : Shards.of(settings.shard).mistake();
    return unreadable == null ? settings.mistakes() : List.of(unreadable);
  }

  Sink sink() {
    return sink;
  }

  /** Interrupts what runs and starts nothing more. Teardown still happens. */
  void abort(String reason) {
    abortReason = reason;
  }

  @Nullable String abortReason() {
    return abortReason;
  }

  /** Why nothing more may start, if that is so. */
  @Nullable String stopReason() {
    if (abortReason != null) {
      return abortReason;
    }
    if (settings.failFast && failed()) {
      return "an earlier test failed, and ensuite.failfast is on";
    }
    BooleanSupplier token = cancelled;
    return token != null && token.getAsBoolean() ? "the run was cancelled" : null;
  }

  /** Starts a shared helper unless that has happened, and returns the context that it leaves. */
  Bindings startShared(Wired helper) {
    return sharedValues.get(
        helper.helper(),
        "helper " + helper.label(),
        t -> {
          Bindings given = Bindings.EMPTY.ownedBy(this);
          for (Helper need : helper.needs()) {
            given = given.plusGains(Bindings.EMPTY, startShared(sharedHelpers.wiredOf(need)));
          }
          Bindings.swap(given);
          Bindings left = hooks.callBefore(helper, Level.SUITE, given).ownedBy(this);
          hooks.pushAfter(helper, Level.SUITE, left);
          return left;
        });
  }

  /** Shows what the run's scope logged, if it failed. */
  void showLog() {
    Reporter.Ending last = ending;
    if (last != null && last.output() != null && !last.failures().isEmpty() && reportsOutput) {
      last.output().copyTo(sink);
    }
  }

  @Override
  void fail(Throwable failure) {
    if (!sharedValues.failCurrentStart(failure)) {
      super.fail(failure);
    }
  }

  @Override
  RunScope run() {
    return this;
  }

  @Override
  Reporter reporter() {
    return new Reporter() {
      @Override
      public void finished(Ending last) {
        ending = last;
      }
    };
  }

  @Override
  void inherit() {}

  /** The run's lifecycle proceeds only when the run closes, and so has little but teardown. */
  @Override
  boolean setUpAndRun() {
    return lifecycle.attempt(
        new Budget(this, null, " waiting for a shared value", true), sharedValues::close);
  }

  @Override
  String describe() {
    return "the run";
  }

  @Override
  public boolean isParallel() {
    return false;
  }

  @Override
  public boolean runsAlone() {
    return enclosing == null || enclosing.runsAlone();
  }
}
