package dev.ensuite.helpers.sandbox;

import java.lang.reflect.Method;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Makes an executor hand each task over through its lane, unless the caller waits for it. */
final class Handovers {
  private Handovers() {}

  static <E extends ExecutorService> E through(
      Lane lane, Class<E> face, E real, BooleanSupplier running) {
    return Reflect.proxy(
        face,
        (self, method, arguments) ->
            method.getName().matches("execute|submit|schedule.*") && running.getAsBoolean()
                ? submit(lane, real, method, arguments)
                : Reflect.forward(real, method, arguments));
  }

  private static @Nullable Object submit(Lane lane, Object real, Method method, Object[] arguments)
      throws Throwable {
    AtomicReference<@Nullable Future<?>> future = new AtomicReference<>();
    arguments[0] =
        method.getParameterTypes()[0] == Runnable.class
            ? lane.handOver(
                (Runnable) arguments[0], method.getName().matches("schedule.+"), future::get)
            : lane.handOver((Callable<?>) arguments[0], future::get);
    FutureTask<?> refused = new FutureTask<>(() -> null);
    refused.cancel(false);
    Object result = refused;
    try {
      result = Reflect.forward(real, method, arguments);
      return result;
    } finally {
      future.set(result instanceof Future<?> its ? its : null);
    }
  }
}
