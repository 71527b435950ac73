package dev.ensuite.helpers.sandbox;

import static java.util.Objects.requireNonNull;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.services.spi.Actions;
import dev.ensuite.helpers.services.spi.AppProperties;
import dev.ensuite.helpers.services.spi.Messages;
import dev.ensuite.helpers.services.spi.Patience;
import dev.ensuite.helpers.services.spi.ServiceProvider;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One instance of an application that a {@link SandboxFramework} starts. The framework's module
 * tells it which servers the application uses, and gets the properties that lead to its lane. It is
 * for the thread that is starting the application.
 */
public final class HostedApplication {
  final HostedServices services;
  private final TestScope run;
  private final boolean inSandbox;
  private final List<Runnable> afterStart = new ArrayList<>();
  private final List<Backlog> backlogs = new ArrayList<>();
  private final Set<String> values = new HashSet<>();

  private @Nullable Lane lane;
  private @Nullable Rewiring rewiring;
  private @Nullable BooleanSupplier isUp;
  private boolean started;

  HostedApplication(TestScope run, HostedServices services, boolean inSandbox) {
    this.run = run;
    this.services = services;
    this.inSandbox = inSandbox;
  }

  /**
   * Returns the application of the test class that this thread is running, or that of a running
   * class whose instance is this thread's context class loader.
   *
   * @throws IllegalStateException if settings keep {@code ensuite.sandbox=all} from taking effect
   */
  public static Optional<HostedApplication> current() {
    return HostedClass.current().map(HostedClass::prepare).or(HostedPlan::refuseIfUnreached);
  }

  /**
   * For an instance that a test starts by itself. In a sandboxed class that is {@link #current}. In
   * any other that {@code ensuite.sandbox=all} covers, it gets a lane of its own while it runs.
   *
   * @param instance the very same object whenever it is asked for again
   */
  public static Optional<HostedApplication> current(Object instance) {
    return current().or(() -> HandStarts.of(instance));
  }

  /** Returns whether a helper on the class path can take the place of the server at this URL. */
  public static boolean canServe(String url) {
    String kind = ServerUrl.of(url).kind();
    return kind.equals("h2")
        || Inference.providers().stream().anyMatch(provider -> provider.kind().equals(kind));
  }

  /** Returns every helper's {@link ServiceProvider#buildProperties}. */
  public static Map<String, String> buildProperties(AppProperties own) {
    Map<String, String> all = new HashMap<>();
    Inference.providers().forEach(provider -> all.putAll(provider.buildProperties(own)));
    return all;
  }

  /**
   * Takes a {@code CreateContainerCmd}, for a module whose framework may load Testcontainers apart
   * from the sandbox.
   */
  public static void declaresContainer(Object command) {
    Declarations.note(command);
  }

  /**
   * Returns false if none of its classes is in the sandbox. Its module then asks only for servers
   * that the framework would have started, and nothing is restored.
   */
  public boolean isInSandbox() {
    return inSandbox;
  }

  /** Returns its lane. */
  public Lane lane() {
    return requireNonNull(lane);
  }

  void runOn(Lane its) {
    lane = its;
  }

  private Rewiring rewiring() {
    if (rewiring == null) {
      rewiring =
          Actions.unchecked(
              "Cannot give the application its services", () -> new Rewiring(lane(), true));
    }
    return rewiring;
  }

  /**
   * Says that the application uses a database. An embedded one stays, and is restored.
   *
   * @param url a JDBC or R2DBC URL
   * @param name the data source's
   * @return what {@link Rewiring#database} does
   */
  public Map<String, String> database(String url, String name, String user, String password) {
    rewiring().configuredWith(url);
    rewiring().uses(url, user, password, true);
    return rewiring().database(url, name);
  }

  /**
   * Says that the application uses Redis or Kafka, and returns what its property must be.
   *
   * @param url a Redis URL, or {@code kafka://host:port}
   */
  public Optional<String> server(String url, String key) {
    rewiring().configuredWith("");
    rewiring().uses(url, "", "");
    return Optional.ofNullable(rewiring().property(key, any -> any.equals(key) ? url : null));
  }

  /**
   * Returns what any further properties must be, by what their values are, and those that the
   * services add. Call it after the servers have been named.
   *
   * @param read gives a property's own value, or null if it has none or that cannot be read
   */
  public Map<String, String> properties(
      Collection<String> keys, UnaryOperator<@Nullable String> read) {
    rewiring().configuredWith("");
    AppProperties own = new AppProperties(keys, read);
    for (ServiceProvider provider : Inference.providers()) {
      if (inSandbox || !provider.buildProperties(own).isEmpty()) {
        provider.usedBy(own).ifPresent(url -> rewiring().uses(url, "", ""));
      }
    }
    Map<String, String> ours = new HashMap<>();
    for (String key : inSandbox ? keys : List.<String>of()) {
      values.add(String.valueOf(read.apply(key)));
      Optional.ofNullable(rewiring().property(key, read)).ifPresent(value -> ours.put(key, value));
    }
    ours.putAll(rewiring().givenProperties(own));
    return ours;
  }

  /**
   * Says how to tell that the start has succeeded, and what is to follow it before the first test.
   * Once an instance has started, this does nothing.
   */
  public void afterStart(BooleanSupplier succeeded, Runnable action) {
    if (!started) {
      isUp = isUp == null ? succeeded : isUp;
      afterStart.add(action);
    }
  }

  /**
   * Says that the framework's start is over, so that what is written from now on is the class's.
   * Otherwise it is over when the class's first method or instance is due.
   */
  public void started() {
    HostedClass.current().ifPresent(HostedClass::begin);
  }

  /** Gives each test its own blocks of ids, and an empty second-level cache. */
  public void hibernate(Object sessionFactory) {
    new HibernateMemory(lane(), sessionFactory).separateInTurn();
  }

  /**
   * Returns an executor whose tasks are awaited before the lane passes on.
   *
   * @param running is false during a start, whose tasks may be workers that never end
   */
  public <E extends ExecutorService> E executor(Class<E> face, E real, BooleanSupplier running) {
    return Handovers.through(lane(), face, real, running);
  }

  /**
   * Has the tasks of an executor that cannot be replaced awaited before the lane passes on.
   *
   * @param unfinished counts those that it has been given and has not ended
   */
  public void executor(LongSupplier unfinished) {
    backlogs.add(new Backlog(unfinished));
  }

  /**
   * Returns the settings of Kafka's consumers that suit a lane, but for those that the application
   * has. No earlier test's record is left to read, and a test ends once its own are committed.
   */
  public static Map<String, String> kafkaDefaults(Predicate<String> isSet) {
    Map<String, String> defaults =
        new HashMap<>(Map.of("auto.offset.reset", "earliest", "auto.commit.interval.ms", "20"));
    defaults.keySet().removeIf(isSet);
    return defaults;
  }

  /**
   * Waits until the application's Kafka listeners have partitions, since a test waits only for
   * those that have.
   *
   * @param without names those that have none
   */
  public static void awaitListeners(Supplier<Collection<String>> without) {
    Patience.Limit limit = Waits.JOIN.start();
    for (Collection<String> left = without.get(); !left.isEmpty(); left = without.get()) {
      if (!limit.pause()) {
        Messages.warn(
            Waits.JOIN.ranOut(
                "tests do not wait for the listeners "
                    + left
                    + " until they have partitions, and they have got none"));
        return;
      }
    }
  }

  boolean isUp() {
    return isUp != null && isUp.getAsBoolean();
  }

  boolean hasStarted() {
    return started;
  }

  /** Returns whether the application is running. If not, its framework reports why. */
  boolean finishStart() {
    if (!started && isUp()) {
      afterStart.forEach(Runnable::run);
      rewiring().check(this, "the application");
      rewiring().started(() -> String.join("\n", values));
      started = true;
    }
    return started;
  }

  /** Lets drivers connect anywhere again, whether the start has succeeded or not. */
  void endGuard() {
    rewiring().close();
  }

  void awaitTasks(TestScope t) {
    backlogs.forEach(backlog -> backlog.await(t));
  }

  /** Closes its lane as soon as no class needs that. Call it when the instance has stopped. */
  public void stopped() {
    Lanes.retire(KeptLanes.of(run, services).live());
    HostedClass.forget(run, this);
    afterStart.clear();
    backlogs.clear();
    isUp = null;
  }
}
