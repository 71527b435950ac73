package dev.ensuite.helpers.sandbox;

import static java.util.Objects.requireNonNull;

import dev.ensuite.BringsHelper;
import dev.ensuite.Key;
import dev.ensuite.TestScope;
import dev.ensuite.jupiter.EnsuiteExtension;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * A Jupiter class, nested or not, whose framework starts the application. A top-level one takes its
 * lane before that, and its scope begins after it. It runs on one thread, tests and all, and ends
 * with its store.
 */
@SuppressWarnings("deprecation") // Jupiter 5.12 closes only a CloseableResource
final class HostedClass implements ExtensionContext.Store.CloseableResource, AutoCloseable {
  private static final Key<Map<Object, HostedApplication>> APPLICATIONS =
      Key.named("applications that frameworks have started");
  private static final ThreadLocal<@Nullable HostedClass> CURRENT = new ThreadLocal<>();
  private static final Map<Object, HostedClass> BY_INSTANCE = new ConcurrentHashMap<>();

  /** What the bridge is to take each class for. */
  @Retention(RetentionPolicy.RUNTIME)
  @BringsHelper(HostedHooks.class)
  private @interface Hosted {}

  final ExtensionContext context;
  final FrameworkClass top;
  final EnsuiteExtension bridge;
  private final @Nullable HostedClass outer;
  private final Runnable unimply;
  private final @Nullable HostedClass interrupted = CURRENT.get();

  private @Nullable HostedApplication application;
  private @Nullable LaneUser user;
  private Runnable endStart = () -> {};
  private boolean frameworkHasBegun;
  private boolean begun;
  private @Nullable RuntimeException failure;

  HostedClass(
      ExtensionContext context,
      FrameworkClass top,
      @Nullable HostedClass outer,
      EnsuiteExtension bridge) {
    this.context = context;
    this.top = top;
    this.outer = outer;
    this.bridge = bridge;
    this.unimply = EnsuiteExtension.treatAsAnnotated(context.getRequiredTestClass(), Hosted.class);
    if (outer == null) {
      CURRENT.set(this);
      BY_INSTANCE.put(top.instance(), this);
    } else if (outer.runsSteps()) {
      EnsuiteExtension.treatAsStep(context);
    }
  }

  /** Returns a top-level class. */
  static Optional<HostedClass> current() {
    return Optional.ofNullable(CURRENT.get())
        .or(
            () ->
                Optional.ofNullable(Thread.currentThread().getContextClassLoader())
                    .map(BY_INSTANCE::get));
  }

  static void forget(TestScope run, HostedApplication stopped) {
    applicationsOf(run).values().remove(stopped);
  }

  private static Map<Object, HostedApplication> applicationsOf(TestScope run) {
    return run.shared(APPLICATIONS, any -> new ConcurrentHashMap<>());
  }

  /** A class that is left out keeps its changes from test to test, as it always has. */
  boolean runsSteps() {
    return !top.inSandbox() || asksForSteps().orElseGet(this::isOrdered);
  }

  private Optional<Boolean> asksForSteps() {
    return top.asksForSteps(context.getRequiredTestClass())
        .or(() -> Optional.ofNullable(outer).flatMap(HostedClass::asksForSteps));
  }

  private boolean isOrdered() {
    return FrameworkClass.isOrdered(context.getRequiredTestClass())
        || (outer != null && outer.isOrdered());
  }

  /** Gives the application its lane, on which the framework can then start it. */
  HostedApplication prepare() {
    if (outer != null) {
      outer.begin();
      return outer.prepare();
    }
    if (application == null) {
      TestScope run = EnsuiteExtension.runOf(context);
      HostedApplication its = applicationsOf(run).get(top.instance());
      if (its == null) {
        List<FrameworkClass> classes = HostedPlan.beside(top);
        its =
            new HostedApplication(
                run,
                HostedServices.of(top.instance(), classes),
                classes.stream().anyMatch(FrameworkClass::inSandbox));
        applicationsOf(run).put(top.instance(), its);
      }
      user = new LaneUser(run, its.services, null, top.type(), Set.of(LaneUser.Trait.ONE_INSTANCE));
      its.runOn(user.take());
      application = its;
      endStart = its.hasStarted() ? endStart : beginStart(run);
    }
    return application;
  }

  private Runnable beginStart(TestScope run) {
    Runnable letOthersStart = Lanes.startAlone();
    long began = System.nanoTime();
    return () -> {
      letOthersStart.run();
      Duration took = Duration.ofNanos(System.nanoTime() - began);
      run.reportStart("application", top.type().getSimpleName(), took, "");
    };
  }

  /** The framework's callbacks are next. */
  void beforeFramework() {
    frameworkHasBegun = true;
    if (prepare().hasStarted()) {
      begin();
    }
  }

  /**
   * With one instance for the class, that is made first, and may be what starts the application.
   */
  void beforeInstance() {
    if (frameworkHasBegun) {
      begin();
    } else {
      prepare();
    }
  }

  /** Begins its scope, unless it has. What failed the first time is thrown each time. */
  void begin() {
    if (!begun) {
      begun = true;
      try {
        finishStart();
        if (prepare().isInSandbox()) {
          bridge.beforeAll(context);
        }
      } catch (RuntimeException | AssertionError e) {
        failure = new IllegalStateException("The class could not begin: " + e, e);
        throw e;
      }
    } else if (failure != null) {
      throw failure;
    }
  }

  void beginIfItHasNot() {
    if (!begun) {
      begin();
    }
  }

  private void finishStart() {
    try {
      prepare().finishStart();
    } finally {
      endStart();
    }
  }

  private void endStart() {
    if (application != null) {
      application.endGuard();
    }
    endStart.run();
    endStart = () -> {};
  }

  /** Whether it gets a scope. Until its lane is known, it may. */
  boolean hasScope() {
    return outer == null ? application == null || application.isInSandbox() : outer.hasScope();
  }

  LaneUser user() {
    return requireNonNull(user);
  }

  /** Ends its scope. One that had no cause to begin is in the report all the same. */
  void end() {
    if (application != null) {
      beginIfItHasNot();
    }
    bridge.afterAll(context);
  }

  @Override
  public void close() {
    unimply.run();
    if (outer == null) {
      BY_INSTANCE.remove(top.instance());
      CURRENT.set(interrupted);
      endStart();
      Work.swap(null);
      Optional.ofNullable(user).ifPresent(LaneUser::release);
      if (application != null && !(top.sharesInstance() && application.hasStarted())) {
        application.stopped();
      }
    }
  }
}
