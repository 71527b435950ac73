package dev.ensuite.helpers.services;

import static java.util.Objects.requireNonNull;

import dev.ensuite.Action;
import dev.ensuite.BeforeSuite;
import dev.ensuite.Condition;
import dev.ensuite.Context;
import dev.ensuite.TestScope;
import java.time.Duration;

/**
 * Something that is started, waited for and stopped. As a helper field or through {@code t.use} it
 * runs for that scope: services start in order and stop in reverse, a failed start stops those
 * already started, and every failed stop is reported.
 */
public interface Service extends BeforeSuite {
  /**
   * Makes a service of anything with a start and a stop. It is ready when {@code start} returns.
   */
  static Service of(String name, Action start, Action stop) {
    return of(name, start, () -> true, stop);
  }

  /** Like {@link #of(String, Action, Action)}, and ready once {@code healthy} holds. */
  static Service of(String name, Action start, Condition healthy, Action stop) {
    return new Adapter(
        requireNonNull(name, "name"),
        requireNonNull(start, "start"),
        requireNonNull(healthy, "healthy"),
        requireNonNull(stop, "stop"));
  }

  /** Returns the name for messages and {@link Services#find}; by default the class's. */
  default String name() {
    return getClass().getName().replaceAll(".*[.$](?=\\D)", "");
  }

  /** Starts the service, without waiting for it. A start that throws is not followed by a stop. */
  void start() throws Exception;

  /** Returns whether the service works now. A throw counts as no. */
  default boolean isHealthy() throws Exception {
    return true;
  }

  /** Returns the bound for {@link #awaitReady}: 30 seconds by default. */
  default Duration readyTimeout() {
    return Duration.ofSeconds(30);
  }

  /**
   * Blocks until the service is first healthy.
   *
   * @throws java.util.concurrent.TimeoutException after {@code readyTimeout()}, with the last
   *     health check's failure
   */
  default void awaitReady() throws Exception {
    Readiness.await(this);
  }

  /** Stops the service and blocks until it has stopped. */
  void stop() throws Exception;

  /** Starts the service, waits until it is ready, and has it stopped when {@code t} ends. */
  @Override
  default Context beforeSuite(Context ctx, TestScope t) throws Exception {
    start();
    t.cleanup(this::stop);
    awaitReady();
    return ctx;
  }
}
