package dev.ensuite.helpers.sandbox;

import static java.util.Objects.requireNonNull;

import dev.ensuite.BeforeSuite;
import dev.ensuite.Context;
import dev.ensuite.FieldHost;
import dev.ensuite.Helper;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.services.Command;
import java.net.URI;
import java.util.Map;
import java.util.Set;

/**
 * Any application, in this JVM or as a process, that is started once for each lane. A test has a
 * lane to itself, with the instance and the services in it, so the application needs no change.
 *
 * <p>It is a field after the services that it uses. Those then belong to the lanes. It can be
 * {@link dev.ensuite.Shared}, if they are too. Safe on any thread.
 */
public final class LiveApp implements FieldHost, BeforeSuite {
  /**
   * Starts or describes one instance.
   *
   * @param <V> its URL, or its command
   */
  @FunctionalInterface
  public interface Starter<V> {
    /**
     * {@code app} is the lane's scope. Ask the services with it, and let it manage what must stop.
     */
    V start(TestScope app) throws Exception;
  }

  private final Starter<Instance> starter;

  private LiveApp(Starter<Instance> starter) {
    this.starter = starter;
  }

  /** Returns an application in this JVM. The starter returns its URL once it takes requests. */
  public static LiveApp of(Starter<URI> starter) {
    requireNonNull(starter, "starter");
    return new LiveApp(
        app ->
            new Instance(
                requireNonNull(starter.start(app), "The starter of a LiveApp returned no URL."),
                null));
  }

  /** Returns an application in a process of its own, which serves HTTP on {@link Command#PORT}. */
  public static LiveApp command(Starter<Command> starter) {
    requireNonNull(starter, "starter");
    return new LiveApp(
        app ->
            new Instance(
                null,
                app.use(
                    requireNonNull(
                        starter.start(app), "The starter of a LiveApp returned no command."))));
  }

  Instance start(TestScope app) throws Exception {
    return starter.start(app);
  }

  /**
   * Returns the URL of the instance that {@code t} has. A parallel test or subtest may have another
   * than its parent, so always pass the caller's own scope.
   */
  public URI url(TestScope t) {
    return LiveSuite.instanceOf(this, t).url();
  }

  @Override
  public Helper host(Map<String, Helper> fields, Set<String> shared) {
    return new LiveSuite(LiveApplication.take(fields, shared));
  }

  /** Is called only if it is not a field of a test class, which is a mistake. */
  @Override
  public Context beforeSuite(Context ctx, TestScope t) {
    throw new IllegalStateException(
        "A LiveApp must be a field of the test class, after the services that it uses.");
  }
}
