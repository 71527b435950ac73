package dev.ensuite.helpers.services.spi;

import dev.ensuite.Action;
import dev.ensuite.TestScope;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Predicate;

/** Runs the steps of a teardown so that none is left out and no failure is lost. */
public final class Actions {
  private static final int ATTEMPTS = 5;

  private Actions() {}

  /** Runs every step. Throws the first failure, with the later ones suppressed. */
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

  /** Runs a step on the way out of a failure, to which its own is added as suppressed. */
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

  /**
   * Runs a restore, and a few times more if it collides with an application that writes at the same
   * moment. The work throws no other checked exception.
   */
  public static <V> V despiteRaces(Predicate<SQLException> isRace, Callable<V> work)
      throws SQLException {
    for (int attempt = 1; ; attempt++) {
      try {
        return work.call();
      } catch (SQLException e) {
        if (attempt == ATTEMPTS || !isRace.test(e)) {
          throw e;
        }
      } catch (RuntimeException e) {
        throw e;
      } catch (Exception e) {
        throw new SQLException(e);
      }
    }
  }

  /** Does the work of a start, and {@linkplain TestScope#reportStart shows it in the report}. */
  public static <V> V reported(TestScope t, String kind, String name, Callable<V> start)
      throws Exception {
    long began = System.nanoTime();
    try {
      return start.call();
    } finally {
      t.reportStart(kind, name, Duration.ofNanos(System.nanoTime() - began), "");
    }
  }
}
