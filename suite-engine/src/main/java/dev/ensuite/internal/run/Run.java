package dev.ensuite.internal.run;

import dev.ensuite.SuiteStats;
import dev.ensuite.internal.config.Settings;
import dev.ensuite.internal.failure.StandIns;
import dev.ensuite.internal.report.Starts;
import dev.ensuite.internal.scope.Scope;
import dev.ensuite.internal.scope.TempDir;
import dev.ensuite.internal.stray.Uncaught;
import dev.ensuite.internal.subtest.Children;
import dev.ensuite.internal.tree.SuiteResults;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** A run as its owner sees it: suites go in, and closing it stops what they shared. */
public final class Run {
  // Surefire halts a JVM that has taken 30 seconds to exit.
  private static final long SHUTDOWN_MILLIS = 25_000;

  private final RunScope scope;
  private final boolean reported;
  private final Thread shutdownHook =
      new Thread(null, this::shutDown, "ensuite-shutdown", 0, false);

  // Guarded by this, which is held for a whole execution.
  private int failuresTaken;
  private @Nullable Long announcedSeed;
  private boolean closed;

  /** With {@code reported}, parallel scopes' output is held for their reporters. */
  public Run(Settings settings, boolean reported) {
    this(RunScope.of(settings, reported, null, new Starts()), reported);
  }

  Run(RunScope scope, boolean reported) {
    this.scope = scope;
    this.reported = reported;
    Uncaught.runBegins();
    TempDir.removeLeftOvers();
    try {
      Runtime.getRuntime().addShutdownHook(shutdownHook);
    } catch (IllegalStateException shuttingDown) {
      scope.abort("the JVM is shutting down");
    }
  }

  public RunScope scope() {
    return scope;
  }

  /**
   * Takes the settings for the suites that follow. Returns false, and takes nothing, if they differ
   * in something that the run has already built on.
   */
  public synchronized boolean configure(Settings next) {
    boolean fits = scope.canServe(next);
    if (fits) {
      scope.node().configure(next);
    }
    return fits;
  }

  /** Runs the suites, and returns their stats in the order given. */
  public synchronized List<SuiteStats> execute(List<SuitePlan> plans, BooleanSupplier cancelled) {
    Long seed = scope.shuffleSeed();
    if (seed != null && reported && !seed.equals(announcedSeed)) {
      announcedSeed = seed;
      System.out.println(
          "Ensuite shuffles this run. To repeat the order: -D" + Settings.SHUFFLE + "=" + seed);
    }
    List<SuiteStats> stats = new ArrayList<>();
    Children children = new Children();
    children.addAll(suitesOf(plans, stats), seed);
    scope.execute(
        cancelled,
        strand -> {
          children.runSerial(strand);
          children.runParallel(strand);
        });
    return List.copyOf(stats);
  }

  private List<Scope> suitesOf(List<SuitePlan> plans, List<SuiteStats> stats) {
    List<Scope> suites = new ArrayList<>();
    for (SuitePlan plan : plans) {
      Scope suite = new SuiteScope(scope, plan);
      suites.add(suite);
      stats.add(new SuiteResults(suite.stats()));
    }
    return suites;
  }

  /** Returns the run's own failures since the last call: late ones, and those of its teardown. */
  public synchronized List<Throwable> takeFailures() {
    List<Throwable> all = scope.stats().failures();
    List<Throwable> fresh = all.subList(failuresTaken, all.size());
    failuresTaken = all.size();
    return fresh;
  }

  /** Tears down the run's scope, once, and returns {@link #takeFailures()}. */
  public synchronized List<Throwable> close() {
    if (!closed) {
      closed = true;
      try {
        scope.close();
      } finally {
        Uncaught.runEnds();
      }
      try {
        Runtime.getRuntime().removeShutdownHook(shutdownHook);
      } catch (IllegalStateException shuttingDown) {
        // The hook has started, and will find nothing left to do.
      }
    }
    return takeFailures();
  }

  private void shutDown() {
    scope.abort("the JVM is shutting down");
    Thread closer =
        new Thread(
            () -> close().forEach(failure -> System.err.print(StandIns.trace(failure))),
            "ensuite-close");
    closer.setDaemon(true);
    closer.start();
    try {
      closer.join(SHUTDOWN_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
