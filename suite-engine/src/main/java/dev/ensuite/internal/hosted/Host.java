package dev.ensuite.internal.hosted;

import static java.util.Objects.requireNonNull;

import dev.ensuite.TestScope;
import dev.ensuite.internal.output.StandardStreams;
import dev.ensuite.internal.run.Run;
import dev.ensuite.internal.run.RunScope;
import dev.ensuite.internal.time.Execution;
import dev.ensuite.internal.time.Strand;
import org.jspecify.annotations.Nullable;

/**
 * What a run needs while another engine runs scopes on its own threads: routed streams, and a
 * thread that checks the deadlines of hooks.
 */
public final class Host {
  private static final long PATROL_MILLIS = 100;

  final RunScope run;
  private final Execution execution;

  // Guarded by this.
  private int suites;
  private @Nullable StandardStreams streams;
  private @Nullable Thread patrol;

  public Host(Run run) {
    this.run = run.scope();
    this.execution = this.run.newExecution();
  }

  public TestScope run() {
    return run;
  }

  Strand strandHere() {
    return new Strand(execution, null, null).moveHere();
  }

  synchronized void suiteOpened() {
    if (suites++ == 0) {
      streams = run.output().route();
      patrol = new Thread(null, this::patrol, "ensuite-patrol", 0, false);
      patrol.setDaemon(true);
      patrol.start();
    }
  }

  synchronized void suiteEnded() {
    if (--suites == 0) {
      requireNonNull(streams).close();
      requireNonNull(patrol).interrupt();
    }
  }

  private void patrol() {
    try {
      while (true) {
        Thread.sleep(PATROL_MILLIS);
        execution.patrol();
      }
    } catch (InterruptedException lastSuiteEnded) {
      // Nothing is left to watch.
    }
  }
}
