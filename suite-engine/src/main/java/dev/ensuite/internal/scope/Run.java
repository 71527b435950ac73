package dev.ensuite.internal.scope;

import dev.ensuite.SuiteStats;
import dev.ensuite.internal.config.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;

/** A run as its owner sees it: suites go in, and closing it stops what they shared. */
public final class Run {
  // Surefire halts a JVM that has taken 30 seconds to exit.
  private static final long SHUTDOWN_MILLIS = 25_000;

  final RunScope scope;
  private final Thread shutdownHook = new Thread(this::shutDown, "ensuite-shutdown");

  // Guarded by this, which is held for a whole execution.
  private int failuresTaken;

  /** With {@code reported}, parallel scopes' output is held for their reporters. */
  public Run(Settings settings, boolean reported) {
    scope = new RunScope(settings, reported);
    try {
      Runtime.getRuntime().addShutdownHook(shutdownHook);
    } catch (IllegalStateException shuttingDown) {
      scope.abort("the JVM is shutting down");
    }
    if (settings.shuffleSeed != null && reported) {
      System.out.println(
          "Ensuite shuffles this run. To repeat the order: -D"
              + Settings.SHUFFLE
              + "="
              + settings.shuffleSeed);
    }
  }

  /** Runs the suites, and returns their stats in the order given. */
  public synchronized List<SuiteStats> execute(List<SuitePlan> plans, BooleanSupplier cancelled) {
    List<Scope> suites = new ArrayList<>();
    List<SuiteStats> stats = new ArrayList<>();
    for (SuitePlan plan : plans) {
      Scope suite = new SuiteScope(scope, plan);
      suites.add(suite);
      stats.add(new SuiteResults(suite.results));
    }
    Children children = new Children();
    children.addAll(suites, scope.settings.shuffleSeed);
    scope.execute(
        cancelled,
        strand -> {
          children.runSerial(strand);
          children.runParallel(strand);
        });
    return List.copyOf(stats);
  }

  /** Returns the run's own failures since the last call: late ones, and those of its teardown. */
  public synchronized List<Throwable> takeFailures() {
    List<Throwable> all = scope.results.failures();
    List<Throwable> fresh = all.subList(failuresTaken, all.size());
    failuresTaken = all.size();
    return fresh;
  }

  /** Tears down the run's scope, once, and returns {@link #takeFailures()}. */
  public synchronized List<Throwable> close() {
    if (!scope.results.isClosed()) {
      if (!scope.sharedValues.closeIfUnused() || !scope.lifecycle.endIfIdle()) {
        scope.execute(() -> false, scope.lifecycle::proceed);
        scope.showLog();
      }
      if (scope.report != null) {
        scope.report.runEnded(scope.results);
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
            () -> close().forEach(failure -> failure.printStackTrace(System.err)), "ensuite-close");
    closer.setDaemon(true);
    closer.start();
    try {
      closer.join(SHUTDOWN_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
