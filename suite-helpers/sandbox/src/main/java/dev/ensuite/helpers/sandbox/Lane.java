package dev.ensuite.helpers.sandbox;

import dev.ensuite.BeforeSuite;
import dev.ensuite.Context;
import dev.ensuite.Helper;
import dev.ensuite.HelperScope;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.services.spi.Actions;
import dev.ensuite.helpers.services.spi.Addressable;
import dev.ensuite.helpers.services.spi.Messages;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One running instance of an application, with services of its own. A framework's module gets it in
 * {@link SandboxApplication#start}. Safe on any thread.
 */
public final class Lane {
  private static final Set<Lane> OPEN = ConcurrentHashMap.newKeySet();

  final SandboxApplication application;
  final Tracing tracing;
  final Map<Integer, Work> senders = new ConcurrentHashMap<>();
  final Inference inference;
  final Restarts restarts = new Restarts();
  private final List<SandboxService> services;
  private final HelperScope scope;
  private final TestScope run;
  private final Queue<SandboxService> stillStarting = new ConcurrentLinkedQueue<>();
  private final Work own;
  private final Consumer<String> claims;
  private final List<Runnable> onHandOver = new CopyOnWriteArrayList<>();

  private final AtomicInteger tests = new AtomicInteger();
  private volatile @Nullable AutoCloseable instance;
  private volatile boolean shareable = true;
  private volatile boolean alone;
  private volatile boolean spoilt;

  /** Starts the services. {@code claims} waits until no other lane has a resource. */
  Lane(
      TestScope run,
      SandboxApplication application,
      Consumer<String> claims,
      boolean keepsEmbedded) {
    this.application = application;
    this.services = new CopyOnWriteArrayList<>(application.services());
    this.inference = new Inference(this, keepsEmbedded);
    this.claims = claims;
    this.run = run;
    Map<String, Helper> helpers = new LinkedHashMap<>();
    for (SandboxService service : application.services()) {
      if (HeadStart.suits(application, service) && HeadStart.begin(run, service.kind())) {
        stillStarting.add(service);
        continue;
      }
      String name = service.name() + service.peer();
      helpers.put(
          helpers.containsKey(name) ? name + " ".repeat(helpers.size()) : name, service.helper());
    }
    this.scope = run.openScope("the application", helpers);
    this.own = new Work(this, scope, true);
    this.tracing = new Tracing(own);
  }

  void start() throws Exception {
    OPEN.add(this);
    Work outer = Work.swap(own);
    try {
      instance = startInstance();
    } catch (Exception | Error e) {
      Actions.after(e, this::close);
      throw e;
    } finally {
      Work.swap(outer);
    }
  }

  private AutoCloseable startInstance() throws Exception {
    if (!(application instanceof SandboxApplication.Keepable keepable)) {
      return application.start(this);
    }
    Consumer<Collection<?>> up = scope.lasting().starting(scope);
    AutoCloseable started = application.start(this);
    up.accept(keepable.partsOf(started));
    return started;
  }

  void close() throws Exception {
    AutoCloseable running = instance;
    instance = null;
    onHandOver.clear();
    restarts.clear();
    Work outer = Work.swap(own);
    try {
      Actions.all(List.of(running == null ? () -> {} : running::close, own::end, scope::close));
    } finally {
      Work.swap(outer);
      OPEN.remove(this);
    }
  }

  /**
   * Returns the lane on which this thread uses a service: the one that its work is on, or else the
   * only one that has the service.
   *
   * @throws IllegalStateException if that is not certain
   */
  public static Lane using(Helper service) {
    List<Lane> lanes =
        OPEN.stream()
            .filter(lane -> lane.services().stream().anyMatch(each -> each.helper() == service))
            .toList();
    Origin origin = Origin.ofThisThread();
    Work work = Work.CURRENT.get();
    if (work == null && origin != null && origin.kind() == Origin.Kind.DEDICATED) {
      work = origin.starter();
    }
    if (work != null && (lanes.isEmpty() || lanes.contains(work.lane()))) {
      return work.lane();
    }
    if (lanes.size() != 1) {
      throw new IllegalStateException(
          service.getClass().getSimpleName()
              + (lanes.isEmpty()
                  ? " is in no running sandbox."
                  : " serves several instances of the application, and this thread is in none. Ask"
                      + " inside a call of the bean that route returned."));
    }
    return lanes.get(0);
  }

  /** Returns the scope on which the services' suite hooks have run. It ends after the instance. */
  public HelperScope scope() {
    while (!stillStarting.isEmpty()) {
      synchronized (services) {
        SandboxService next = stillStarting.peek();
        if (next != null) {
          HeadStart.await(run, next.kind());
          use(next, UnaryOperator.identity());
          stillStarting.remove();
        }
      }
    }
    return scope;
  }

  /**
   * Says that the application will most likely use a server of this {@link Addressable#kind}, which
   * then starts in the background, unless a container may be meant.
   */
  public void expects(String kind) {
    if (Declarations.running().isEmpty()) {
      HeadStart.begin(run, kind);
    }
  }

  /** Returns the application's services. */
  public List<SandboxService> services() {
    return List.copyOf(services);
  }

  /** Starts a service unless it runs here already. The application is not pointed at it. */
  public void add(SandboxService service) {
    add(service, UnaryOperator.identity());
  }

  SandboxService add(SandboxService service, UnaryOperator<Context> placing) {
    synchronized (services) {
      if (services.stream().noneMatch(running -> running.helper() == service.helper())) {
        use(service, placing);
        services.add(service);
      }
    }
    return service;
  }

  private void use(SandboxService service, UnaryOperator<Context> placing) {
    Work outer = Work.swap(null);
    try {
      scope.use((BeforeSuite) (ctx, t) -> placing.apply(ctx));
      scope.use(service.helper());
    } finally {
      Work.swap(outer);
    }
  }

  /**
   * Returns whether tests that connect to a declared container by themselves are led to a lane of
   * this application.
   */
  public static boolean isOnContainers(SandboxApplication application) {
    return Detours.leadTo(application);
  }

  /**
   * Declares that a further instance would get in the way of this one, so the application gets no
   * further lane.
   */
  public void staysAlone() {
    alone = true;
    takeTurns();
  }

  boolean isAlone() {
    return alone;
  }

  /** Has the next step get a new instance, on the same services. */
  void spoil() {
    spoilt = true;
  }

  boolean isSpoilt() {
    return spoilt;
  }

  void restart() throws Exception {
    AutoCloseable old = instance();
    instance = null;
    spoilt = false;
    onHandOver.clear();
    restarts.clear();
    Work outer = Work.swap(own);
    try {
      old.close();
      instance = startInstance();
    } finally {
      Work.swap(outer);
    }
  }

  /**
   * Returns what {@link SandboxApplication#start} returned.
   *
   * @throws IllegalStateException unless it {@link #isServing}
   */
  public AutoCloseable instance() {
    AutoCloseable running = instance;
    if (running == null) {
      throw new IllegalStateException("This instance of the application is not running.");
    }
    return running;
  }

  /** Returns whether the instance is past its start and before its stop. */
  public boolean isServing() {
    return instance != null;
  }

  /**
   * Declares that the instance needs something that a JVM has once, as in "the port 8080". The
   * application then has one lane. This waits until any other lane that has it is idle, and closes
   * that.
   */
  public void needsAlone(String resource) {
    claims.accept(resource);
  }

  /** Declares that the instance has something that cannot be traced, so its tests take turns. */
  public void takeTurns() {
    shareable = false;
  }

  /** Registers a part of the instance that must not be running while its service is restored. */
  public void restarts(Restartable part) {
    restarts.add(part);
  }

  /** Registers an action for each beginning and end of work in place. */
  public void onHandOver(Runnable action) {
    onHandOver.add(action);
  }

  /**
   * Returns the work that this thread does, as it is about to use a service.
   *
   * @param wanted names that service, as in "the database"
   * @throws IllegalStateException if the work cannot be traced, or its test has ended
   */
  public Work work(String wanted) {
    return tracing.require(wanted);
  }

  /** Like {@link #work}, but it returns work that has ended too, and nothing in doubt. */
  public Optional<Work> workIfKnown() {
    return Optional.ofNullable(tracing.find());
  }

  /** Returns the application's own work. Given to a thread, it means whoever has the lane. */
  public Work ownWork() {
    return own;
  }

  /**
   * Returns the work that a connection to the application's server comes from.
   *
   * @throws IllegalStateException if work is being traced, and it came through no {@link Work#port}
   */
  public Work sender(int remotePort) {
    Work work = senders.get(remotePort);
    if (work == null && tracing.isOn()) {
      throw tracing.refusal("the application's shared port");
    }
    return work == null ? own : work;
  }

  /**
   * Returns a task that does this thread's work wherever it runs, and that is awaited before the
   * lane passes on. A periodic one is the application's own instead.
   *
   * @param future gives the executor's future for the task, once there is one
   */
  public Runnable handOver(Runnable task, boolean periodic, Supplier<@Nullable Future<?>> future) {
    Callable<Object> handed = handOver(Executors.callable(task), periodic, future);
    return () -> Actions.unchecked("A task has failed", handed);
  }

  /** Like the other {@code handOver}, for a task with a result. */
  public <V> Callable<V> handOver(Callable<V> task, Supplier<@Nullable Future<?>> future) {
    return handOver(task, false, future);
  }

  private <V> Callable<V> handOver(
      Callable<V> task, boolean periodic, Supplier<@Nullable Future<?>> future) {
    Work work = periodic || Tasks.Task.isBackground() ? own : tracing.find();
    if (work == null) {
      throw tracing.refusal("an executor");
    }
    Tasks.Task tracked =
        new Tasks.Task(
            future,
            () ->
                Messages.warn(
                    "a task that "
                        + work
                        + " scheduled has only now begun. Let that test cancel it, or wait for"
                        + " it."));
    if (work != own) {
      work.tasks.add(tracked);
    }
    // A worker that a test happens to start goes on for the tests that follow.
    Work given = work.isInPlace() && !work.hasLeftThisThread() ? own : work;
    return () -> {
      Work outer = Work.swap(given);
      try {
        return tracked.run(task);
      } finally {
        Work.swap(outer);
      }
    };
  }

  boolean isShareable() {
    return shareable;
  }

  boolean isInstanceOf(SandboxApplication other) {
    return application.equals(other);
  }

  void begin(Work work) {
    handingOver(work);
    tracing.begin(work);
    tests.incrementAndGet();
    LaneProperties.install();
  }

  boolean hasTest() {
    return tests.get() > 0;
  }

  /** Ends or pauses work, once its tasks have ended or the deadline has passed. */
  void end(Work work, long deadline) throws InterruptedException {
    try {
      awaitTasks(work, deadline);
    } finally {
      tests.decrementAndGet();
      tracing.end(work);
      handingOver(work);
    }
  }

  static void awaitTasks(Work work, long deadline) throws InterruptedException {
    work.tasks.await(deadline);
    warnOfOverdue(work.toString(), work.tasks.giveUp());
  }

  static void warnOfOverdue(String scope, long overdue) {
    if (overdue > 0) {
      Messages.warn(
          scope
              + " gave the application's executors "
              + (overdue == 1 ? "a task that is" : overdue + " tasks that are")
              + " still at work. "
              + Waits.TASKS.ranOut("It has not ended")
              + " Unless that is a worker which is meant to go on, make the test wait for it:"
              + " it may write into a later test.");
    }
  }

  private void handingOver(Work work) {
    if (work.isInPlace()) {
      onHandOver.forEach(Runnable::run);
    }
  }
}
