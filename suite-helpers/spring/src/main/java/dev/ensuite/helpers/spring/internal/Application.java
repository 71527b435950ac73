package dev.ensuite.helpers.spring.internal;

import static java.util.Objects.requireNonNull;

import dev.ensuite.Action;
import dev.ensuite.Context;
import dev.ensuite.Helper;
import dev.ensuite.TestScope;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.Environment;

/**
 * One application context, and the services that belong to it. They end when the context is closed
 * and no scope uses them any more. Safe on any thread.
 */
public final class Application {
  public static final String BEAN = "ensuite.sandbox";

  private static final Set<Application> LIVE = ConcurrentHashMap.newKeySet();

  private final ConfigurableApplicationContext context;
  private final Object configuration;
  private final List<Helper> helpers = new ArrayList<>();
  private final Tracing tracing = new Tracing();
  private final ApplicationScope own;

  /** For peers. What reaches their first address has not been traced, which fails no test. */
  private final ApplicationScope lenient;

  private final IdentityHashMap<Helper, TestScope> scopes = new IdentityHashMap<>();
  private final List<Runnable> onStart = new CopyOnWriteArrayList<>();
  private final List<Runnable> onChangeOfOwner = new CopyOnWriteArrayList<>();
  private final AtomicInteger users = new AtomicInteger(1);
  private final AtomicBoolean closed = new AtomicBoolean();
  private volatile Context started;
  private volatile Sharing sharing = Sharing.FREE;
  private volatile @Nullable String untraceable;
  private volatile boolean running;

  /** {@code configuration} is equal for contexts that replace each other. */
  public Application(ConfigurableApplicationContext context, Object configuration, TestScope run) {
    this.context = context;
    this.configuration = configuration;
    this.started = run.context();
    this.own = new ApplicationScope(run, run::error);
    this.lenient =
        new ApplicationScope(
            run,
            error -> {
              if (running) {
                tracing.untraced("a peer");
              } else {
                System.err.println(
                    "Ensuite warning: the application called a peer as it started, and got 501. "
                        + error.getMessage());
              }
            });
    LIVE.add(this);
  }

  public static Application of(ApplicationContext context) {
    if (!context.containsBean(BEAN)) {
      throw new IllegalStateException(
          "The application context has no sandbox. Its loader must apply Spring's context"
              + " customizers.");
    }
    return context.getBean(BEAN, Application.class);
  }

  public static TestScope scopeOfCaller(Helper service) {
    List<Application> its = LIVE.stream().filter(each -> each.runs(service)).toList();
    Work current = Work.CURRENT.get();
    Optional<Application> starting = its.stream().filter(each -> !each.running).findAny();
    if (current != null && its.contains(current.application())) {
      return current.scope();
    }
    if (starting.isPresent()) {
      return starting.get().scopeOf(service);
    }
    for (Application application : its) {
      Work work = application.tracing.deduce();
      if (work != null) {
        return work.scope();
      }
    }
    String what = service.getClass().getSimpleName();
    throw new IllegalStateException(
        its.stream().map(each -> each.tracing.untraced(what)).toList().stream()
            .findAny()
            .orElse(what + " is in no running sandbox."));
  }

  private synchronized boolean runs(Helper service) {
    return scopes.containsKey(service);
  }

  public ConfigurableApplicationContext context() {
    return context;
  }

  public Tracing tracing() {
    return tracing;
  }

  /** Runs the suite hooks of a member, and returns the context so far. */
  public Context start(Member member) throws Exception {
    TestScope scope = (member.peer().isEmpty() ? own : lenient).view();
    for (Helper helper : HelperHooks.withNeeds(member.helper(), new ArrayList<>())) {
      if (!runs(helper)) {
        synchronized (this) {
          scopes.put(helper, scope);
          helpers.add(helper);
        }
        started = HelperHooks.start(helper, started, scope);
      }
    }
    return started;
  }

  /** Returns the scope on which a member's suite hooks have run. */
  public synchronized TestScope scopeOf(Helper member) {
    return requireNonNull(scopes.get(member));
  }

  /** Registers work for the moment when the application is up, before its first test. */
  public void onStart(Runnable action) {
    onStart.add(action);
  }

  /** Registers work for each start and end of a scope that runs alone. */
  public void onChangeOfOwner(Runnable action) {
    onChangeOfOwner.add(action);
  }

  /** Names something that serves all tests at once, so that they must run alone. */
  public void refuseParallelTests(String because) {
    untraceable = because;
  }

  public void atEnd(Action action) {
    own.view().cleanup(action);
  }

  private synchronized void markRunning() {
    if (!running && !closed.get()) {
      onStart.forEach(Runnable::run);
      sharing = Sharing.of(context, untraceable);
      running = true;
    }
  }

  /**
   * Returns the work that this thread does, or null if it is the application's own, as it starts or
   * stops.
   *
   * @throws IllegalStateException if it cannot be traced, or its test has ended
   */
  public @Nullable Work work(String wanted) {
    Work work = traced();
    if (work != null) {
      work.scope();
      work.markUsed();
    } else if (isServing()) {
      throw new IllegalStateException(tracing.untraced(wanted));
    }
    return work;
  }

  /** Like {@link #work}, but it also returns null in doubt, and work that has ended. */
  public @Nullable Work traced() {
    Work work = Work.CURRENT.get();
    if (work == null || work.application() != this) {
      work = running ? tracing.deduce() : null;
    }
    return work != null && work.application() == this ? work : null;
  }

  /** Whether it is past its start and before its stop. */
  public boolean isServing() {
    return running && !closed.get();
  }

  /** Returns 0 if it has no server. Spring may stop that and start it on another port. */
  public int port() {
    return context.getEnvironment().getProperty("local.server.port", Integer.class, 0);
  }

  public String scheme() {
    Environment settings = context.getEnvironment();
    boolean configured =
        Stream.of("key-store", "certificate", "bundle")
            .anyMatch(key -> settings.containsProperty("server.ssl." + key));
    return settings.getProperty("server.ssl.enabled", Boolean.class, configured) ? "https" : "http";
  }

  /** Lets a scope use the application until it ends, and returns its context. */
  public Context join(Context ctx, TestScope t, Work.Kind kind) throws Exception {
    markRunning();
    Work parent = ctx.find(Work.KEY).orElse(null);
    boolean exclusive = sharing.admit(t, kind);
    boolean alone = t.runsAlone() || exclusive;
    // A context that replaces a dirtied one still owes its tests what their class has set up.
    boolean continues =
        parent != null
            && (parent.application() == this
                || (parent.wasUsed() && parent.application().configuration.equals(configuration)));
    users.incrementAndGet();
    t.cleanupLast(() -> t.cleanupLast(this::release));
    Context next = continues ? ctx : ctx.with(started);
    for (Helper helper : helpers) {
      next = HelperHooks.enter(helper, kind, next, t);
    }
    if (t.isStep()) {
      return next; // it does its group's work
    }
    Work work = new Work(this, parent, kind, t, alone);
    if (continues && kind == Work.Kind.CLASS && requireNonNull(parent).wasUsed()) {
      work.markUsed();
    }
    changeOwner(work);
    tracing.begin(work);
    t.cleanup(
        () -> {
          tracing.end(work);
          work.end();
          changeOwner(work);
        });
    Work.swap(work);
    return next.with(Work.KEY, work).carrying(Work.CURRENT::get, Work::swap);
  }

  private void changeOwner(Work work) {
    if (work.runsAlone() && !closed.get()) {
      onChangeOfOwner.forEach(Runnable::run);
    }
  }

  /** Takes note that the context is closing, or has failed to start. */
  public void closing() {
    closed.set(true);
  }

  /** Gives up the context's own hold on the services, or a scope's. */
  public void release() {
    if (users.decrementAndGet() == 0) {
      LIVE.remove(this);
      lenient.end();
      own.end();
    }
  }
}
