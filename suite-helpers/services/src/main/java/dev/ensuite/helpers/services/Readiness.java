package dev.ensuite.helpers.services;

import dev.ensuite.Context;
import dev.ensuite.helpers.services.internal.Daemons;
import java.time.Duration;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** The bounded wait for a service. */
final class Readiness {
  private Readiness() {}

  /** The checks run on a thread of their own, as one that hangs must not outlast the bound. */
  static void await(Service service) throws Exception {
    Duration limit = service.readyTimeout();
    AtomicReference<@Nullable Throwable> lastFailure = new AtomicReference<>();
    AtomicBoolean givenUp = new AtomicBoolean();
    FutureTask<Boolean> polling =
        new FutureTask<>(
            () -> {
              for (long pause = 1;
                  !givenUp.get() && !check(service, lastFailure);
                  pause = Math.min(50, pause * 2)) {
                Thread.sleep(pause);
              }
              return true;
            });

    Context.propagating(task -> Daemons.start("ensuite-ready " + service.name(), task))
        .execute(polling);
    try {
      polling.get(limit.toNanos(), TimeUnit.NANOSECONDS);
    } catch (TimeoutException e) {
      Throwable cause = lastFailure.get();
      TimeoutException late =
          new TimeoutException(
              "The service "
                  + service.name()
                  + " was not ready after "
                  + limit.toMillis()
                  + " ms"
                  + (cause == null ? "." : ". Its last health check threw " + cause));
      late.initCause(cause);
      throw late;
    } finally {
      givenUp.set(true);
      polling.cancel(true);
    }
  }

  private static boolean check(Service service, AtomicReference<@Nullable Throwable> lastFailure) {
    try {
      return service.isHealthy();
    } catch (Exception | AssertionError e) {
      lastFailure.set(e);
      return false;
    }
  }
}
