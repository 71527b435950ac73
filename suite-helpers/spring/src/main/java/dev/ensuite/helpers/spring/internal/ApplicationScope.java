package dev.ensuite.helpers.spring.internal;

import dev.ensuite.Action;
import dev.ensuite.TestScope;
import dev.ensuite.TestStats;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.function.Consumer;

/** A scope that lasts as long as an application context. All else about it is the run's. */
final class ApplicationScope {
  private final TestScope run;
  private final TestScope view;
  private final Deque<Action> cleanups = new ConcurrentLinkedDeque<>();

  /** {@code errors} gets what is reported on the scope. */
  ApplicationScope(TestScope run, Consumer<Throwable> errors) {
    this.run = run;
    TestStats stats =
        Reflect.proxy(
            TestStats.class,
            (self, method, arguments) ->
                method.getName().equals("hookTimes")
                    ? List.of()
                    : Reflect.forward(run.stats(), method, arguments));
    this.view =
        Reflect.proxy(
            TestScope.class,
            (self, method, arguments) -> {
              switch (method.getName()) {
                case "cleanup", "cleanupFirst" -> cleanups.addFirst((Action) arguments[0]);
                case "cleanupLast" -> cleanups.addLast((Action) arguments[0]);
                case "manage" -> {
                  cleanups.addFirst(((AutoCloseable) arguments[0])::close);
                  return arguments[0];
                }
                case "name", "toString" -> {
                  return "the application";
                }
                case "parent" -> {
                  return Optional.of(run);
                }
                case "stats" -> {
                  return stats;
                }
                default -> {
                  if (!method.getName().equals("error")
                      || !(arguments[0] instanceof Throwable error)) {
                    return Reflect.forward(run, method, arguments);
                  }
                  errors.accept(error);
                }
              }
              return null;
            });
  }

  TestScope view() {
    return view;
  }

  void end() {
    for (Action cleanup = cleanups.poll(); cleanup != null; cleanup = cleanups.poll()) {
      try {
        cleanup.run();
      } catch (Exception | AssertionError e) {
        run.error(e);
      }
    }
  }
}
