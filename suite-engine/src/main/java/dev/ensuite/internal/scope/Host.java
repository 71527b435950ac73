package dev.ensuite.internal.scope;

import static java.util.Objects.requireNonNull;

import dev.ensuite.internal.output.StandardStreams;
import org.jspecify.annotations.Nullable;

/**
 * What a run needs while another engine runs scopes on its own threads: routed streams, and a
 * thread that checks the deadlines of hooks.
 */
final class Host {
  private static final long PATROL_MILLIS = 100;

  final Execution execution;

  // Guarded by this.
  private int suites;
  private @Nullable StandardStreams streams;
  private @Nullable Thread patrol;

  Host(RunScope run) {
    execution = new Execution(run);
  }

  synchronized void suiteOpened() {
    if (suites++ == 0) {
      streams = execution.run.route();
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
        execution.strands.forEach(Strand::patrol);
      }
    } catch (InterruptedException lastSuiteEnded) {
      // Nothing is left to watch.
    }
  }
}
