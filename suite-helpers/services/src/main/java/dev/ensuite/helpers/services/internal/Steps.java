package dev.ensuite.helpers.services.internal;

import dev.ensuite.Action;
import java.util.List;
import java.util.concurrent.Callable;

/** Runs clean-up steps so that none is left out and no failure is lost. */
public final class Steps {
  private Steps() {}

  /** Throws the first failure, with the later ones suppressed. */
  public static void all(List<Action> steps) throws Exception {
    for (int i = 0; i < steps.size(); i++) {
      try {
        steps.get(i).run();
      } catch (Exception | Error first) {
        steps.subList(i + 1, steps.size()).forEach(step -> after(first, step));
        throw first;
      }
    }
  }

  /** Runs a step on the way out of a failure. */
  public static void after(Throwable failure, Action step) {
    try {
      step.run();
    } catch (Exception | Error e) {
      if (e != failure) {
        failure.addSuppressed(e);
      }
    }
  }

  /** Passes unchecked failures on, and wraps checked ones in a sentence. */
  public static <V> V unchecked(String failing, Callable<V> work) {
    try {
      return work.call();
    } catch (RuntimeException e) {
      throw e;
    } catch (Exception e) {
      if (e instanceof InterruptedException) {
        Thread.currentThread().interrupt();
      }
      throw new IllegalStateException(failing + ": " + e.getMessage(), e);
    }
  }

  public static void startDaemon(String name, Runnable task) {
    Thread thread = new Thread(task, name);
    thread.setDaemon(true);
    thread.start();
  }
}
