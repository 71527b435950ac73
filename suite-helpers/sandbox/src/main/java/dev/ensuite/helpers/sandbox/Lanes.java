package dev.ensuite.helpers.sandbox;

import static java.util.Objects.requireNonNull;

import dev.ensuite.Action;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.services.spi.Actions;
import dev.ensuite.helpers.services.spi.Messages;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The lanes of one application in one run: who has which, and when one starts or closes. One lock
 * guards those of all applications, since they share the JVM's memory and ports.
 */
final class Lanes {
  static final String SETTING = "ensuite.sandbox.lanes";

  private static final int DEFAULT_LIMIT = 8;

  // The first start also loads and compiles the classes, which takes about this many times as long.
  private static final int FIRST_START_FACTOR = 3;

  // Two instances that start at once race in the static state of their libraries.
  private static final ReentrantLock STARTING = new ReentrantLock(true);

  private static final Object LOCK = new Object();
  private static final List<Slot> OPEN = new ArrayList<>();
  private static final Set<Thread> WAITING = new HashSet<>();

  private static boolean anyHasStarted;

  /** A lane and its use. Guarded by the lock. */
  static final class Slot {
    private final Lanes lanes;
    private final Set<String> resources = new HashSet<>();

    /** The classes that were set up on it, each with whether its tests can use no other. */
    private final IdentityHashMap<Object, Boolean> classes = new IdentityHashMap<>();

    private @Nullable Lane lane;
    private int users;
    private boolean shared;
    private @Nullable Thread taker;
    private @Nullable Object reservedFor;
    private boolean retired;
    private boolean closing;
    private long idleSince;

    private Slot(Lanes lanes) {
      this.lanes = lanes;
    }

    Lane lane() {
      synchronized (LOCK) {
        return requireNonNull(lane);
      }
    }

    boolean isShared() {
      synchronized (LOCK) {
        return shared;
      }
    }

    boolean isRetired() {
      synchronized (LOCK) {
        return retired;
      }
    }

    private boolean admits(boolean sharing) {
      return lane != null && !closing && (users == 0 || (sharing && shared));
    }

    private Slot occupy(Request request) {
      shared = request.shares && requireNonNull(lane).isShareable();
      users++;
      taker = Thread.currentThread();
      reservedFor = request.reserver == null ? reservedFor : request.reserver;
      return this;
    }
  }

  /**
   * What a user asks for.
   *
   * @param only the one lane that will do, unless that has closed
   * @param reserver a class that will discard its lanes, so that others had better keep off
   */
  record Request(
      SandboxApplication application,
      @Nullable Slot only,
      boolean shares,
      @Nullable Object reserver) {}

  private final TestScope run;

  // All guarded by the lock.
  private int limit;
  private boolean canGrow = true;
  private boolean starting;
  private volatile boolean keepsEmbedded;
  private @Nullable Throwable failure;
  private long startNanos;
  private Waiting waiting = new Waiting();

  Lanes(TestScope run) {
    this.run = run;
    String text = run.config(SETTING).orElse("").strip();
    if (!text.matches("|[1-9]\\d{0,3}")) {
      throw new IllegalArgumentException(
          SETTING + " is " + Messages.quoted(text) + ". It takes a number from 1 to 9999.");
    }
    // There are never more than tests that run at once, as a lane is started only for a waiter.
    this.limit = text.isEmpty() ? DEFAULT_LIMIT : Integer.parseInt(text);
  }

  /** Returns why these cannot serve another run, if they cannot. */
  Optional<String> obstacle() {
    synchronized (LOCK) {
      if (failure != null) {
        return Optional.of("an application has failed to start");
      }
    }
    return live().stream().flatMap(slot -> slot.lane().inference.staleServer().stream()).findAny();
  }

  /** What tests waited for in an earlier run is no cause for a further lane. */
  void forgetWaiting() {
    synchronized (LOCK) {
      waiting = new Waiting();
    }
  }

  List<Slot> live() {
    synchronized (LOCK) {
      return OPEN.stream().filter(slot -> slot.lanes == this && !slot.retired).toList();
    }
  }

  Slot take(Request request) throws Exception {
    Slot slot = null;
    while (slot == null) {
      slot = await(request);
      slot = slot == null ? start(request) : slot;
    }
    return slot;
  }

  /** Returns null if the caller is to start a lane. */
  private @Nullable Slot await(Request request) throws InterruptedException {
    synchronized (LOCK) {
      WAITING.add(Thread.currentThread());
      try {
        for (long since = System.nanoTime(); ; LOCK.wait(100)) {
          Slot only = request.only != null && !request.only.closing ? request.only : null;
          List<Slot> fitting = only == null ? live() : List.of(only);
          Optional<Slot> free =
              choose(fitting, request, only != null || !canGrow || fitting.size() >= limit);
          long now = System.nanoTime();
          if (only == null && !starting) {
            waiting.add(since, now);
          }
          since = now;
          if (free.isPresent()) {
            return free.get().occupy(request);
          }
          if (!starting && mustStart(fitting, only == null)) {
            starting = true;
            return null;
          }
        }
      } finally {
        WAITING.remove(Thread.currentThread());
      }
    }
  }

  private static Optional<Slot> choose(List<Slot> slots, Request request, boolean reservedToo) {
    return slots.stream()
        .filter(slot -> slot.admits(request.shares))
        .filter(
            slot -> reservedToo || slot.reservedFor == null || slot.reservedFor == request.reserver)
        .max(Comparator.comparingInt(slot -> slot.users));
  }

  private boolean mustStart(List<Slot> fitting, boolean anyWillDo) {
    if (fitting.isEmpty()) {
      if (failure != null) {
        throw new IllegalStateException(
            "The application has already failed to start: " + rootOf(failure), failure);
      }
      return true;
    }
    canGrow &= fitting.stream().noneMatch(slot -> slot.lane != null && slot.lane.isAlone());
    // A thread that waits for a test's dynamic children may run another test meanwhile.
    boolean neverFree =
        fitting.stream().allMatch(slot -> slot.users > 0 && slot.taker == Thread.currentThread());
    if (neverFree && !(anyWillDo && canGrow)) {
      throw new IllegalStateException(
          "This test needs a lane that an unfinished test on the same thread has. Put"
              + " @Execution(SAME_THREAD) on the @TestFactory methods of this application.");
    }
    boolean allStuck =
        fitting.stream().allMatch(slot -> slot.users > 0 && WAITING.contains(slot.taker));
    return anyWillDo
        && canGrow
        && (allStuck || (fitting.size() < limit && waiting.costNanos() >= startNanos));
  }

  private static Throwable rootOf(Throwable thrown) {
    return thrown.getCause() == null ? thrown : rootOf(thrown.getCause());
  }

  /** Returns null if the caller has to go on waiting. */
  private @Nullable Slot start(Request request) throws Exception {
    Slot slot = new Slot(this);
    STARTING.lock();
    try {
      if (!makeRoom(request.application.instancesKept()) && !live().isEmpty()) {
        return null;
      }
      long began = System.nanoTime();
      Lane lane =
          new Lane(run, request.application, resource -> claim(slot, resource), keepsEmbedded);
      try {
        lane.start();
      } catch (Exception e) {
        if (!lane.inference.hasMovedEmbedded() || startNanos > 0) {
          throw e;
        }
        keepsEmbedded = true;
        Announcements.say(
            run,
            "the application keeps its embedded database, since it did not start on a server: "
                + rootOf(e).toString().lines().findFirst().orElse(""));
        return null;
      }
      report(request.application, Duration.ofNanos(System.nanoTime() - began));
      run.cleanup(() -> close(List.of(slot)));
      synchronized (LOCK) {
        startNanos = (System.nanoTime() - began) / (anyHasStarted ? 1 : FIRST_START_FACTOR);
        anyHasStarted = true;
        slot.lane = lane;

        OPEN.add(slot);
        return slot.occupy(request);
      }
    } catch (Exception | Error e) {
      if (!hasFailed(e)) {
        return null;
      }
      throw e;
    } finally {
      STARTING.unlock();
      synchronized (LOCK) {
        starting = false;
        waiting = new Waiting();
        LOCK.notifyAll();
      }
    }
  }

  private void report(SandboxApplication application, Duration took) {
    SandboxApplication.Start start = application.describeStart(run);
    if (!live().isEmpty()) {
      run.reportStart("lane", start.name(), took, "tests were waiting for a free lane");
    } else if (!(application instanceof HostedServices)) { // its framework starts it next
      run.reportStart(start.kind(), start.name(), took, start.reason());
    }
  }

  /**
   * Gives a lane a new instance. It is closed when its class is done, as its starting state is the
   * old instance's.
   */
  static void restart(Slot slot) throws Exception {
    STARTING.lock();
    try {
      long began = System.nanoTime();
      slot.lane().restart();
      slot.lanes.report(slot.lane().application, Duration.ofNanos(System.nanoTime() - began));
    } finally {
      STARTING.unlock();
    }
  }

  /** For an instance that its framework starts: no other does until the result has run. */
  static Runnable startAlone() {
    STARTING.lock();
    return STARTING::unlock;
  }

  /** Returns false if the tests can take turns on the lanes that there are. */
  private boolean hasFailed(Throwable cause) {
    synchronized (LOCK) {
      if (live().isEmpty()) {
        failure = cause;
        return true;
      }
      limit = live().size();
      canGrow = false;
    }
    Messages.warn(
        "a further instance of the application failed to start, so its tests take turns. To leave"
            + " out the attempt, set "
            + SETTING
            + ". The cause: "
            + rootOf(cause));
    return false;
  }

  /** Closes idle lanes, the longest unused first. Returns whether there is room for another. */
  private static boolean makeRoom(int kept) {
    while (true) {
      boolean heapIsFull = Heap.isFull();
      Optional<Slot> idle;
      synchronized (LOCK) {
        if (!heapIsFull && OPEN.size() < kept) {
          return true;
        }
        idle =
            OPEN.stream()
                .filter(slot -> slot.users == 0 && slot.classes.isEmpty() && !slot.closing)
                .min(Comparator.comparingLong(slot -> slot.idleSince));
        idle.ifPresent(slot -> slot.retired = true);
      }
      if (idle.isEmpty()) {
        return !heapIsFull;
      }
      closeUnused();
    }
  }

  /** A lane that this thread has is left alone: the start then fails as it would without us. */
  private void claim(Slot starting, String resource) {
    Predicate<Slot> rival =
        slot ->
            slot != starting
                && slot.resources.contains(resource)
                && !(slot.users > 0 && slot.taker == Thread.currentThread());
    while (true) {
      synchronized (LOCK) {
        limit = 1;
        canGrow = false;
        if (OPEN.stream().noneMatch(rival)) {
          starting.resources.add(resource);
          return;
        }
        OPEN.stream().filter(rival).forEach(slot -> slot.retired = true);
      }
      closeUnused();
      boolean held = STARTING.isHeldByCurrentThread();
      if (held) {
        STARTING.unlock(); // its user may have to start something before it is done
      }
      try {
        Actions.unchecked(
            "Interrupted while waiting for " + resource,
            () -> {
              Thread.sleep(20);
              return resource;
            });
      } finally {
        if (held) {
          STARTING.lock();
        }
      }
    }
  }

  static void release(Slot slot) {
    synchronized (LOCK) {
      slot.users--;
      slot.idleSince = System.nanoTime();
      LOCK.notifyAll();
    }
    closeUnused();
  }

  /** Notes that a class was set up on the lane, and whether its tests can use no other. */
  static void settle(Slot slot, Object type, boolean tied) {
    synchronized (LOCK) {
      slot.classes.put(type, tied);
    }
  }

  /** Ends what {@link #settle} and a reservation have begun. */
  static void forget(Object type) {
    synchronized (LOCK) {
      for (Slot slot : OPEN) {
        slot.classes.remove(type);
        slot.reservedFor = slot.reservedFor == type ? null : slot.reservedFor;
      }
    }
    closeUnused();
  }

  /** No new user gets these, and each closes once nobody needs it. */
  static void retire(Collection<Slot> slots) {
    synchronized (LOCK) {
      slots.forEach(slot -> slot.retired = true);
      LOCK.notifyAll();
    }
    closeUnused();
  }

  private static void closeUnused() {
    List<Slot> unused;
    synchronized (LOCK) {
      unused =
          OPEN.stream()
              .filter(slot -> slot.retired && slot.users == 0 && !slot.classes.containsValue(true))
              .filter(slot -> !slot.closing)
              .toList();
      unused.forEach(slot -> slot.closing = true);
    }
    close(unused);
  }

  private static void close(List<Slot> slots) {
    for (Slot slot : slots) {
      Lane lane;
      synchronized (LOCK) {
        lane = slot.lane;
        slot.lane = null;
        slot.retired = true;
        slot.closing = true;
      }
      if (lane != null) {
        slot.lanes.run.check((Action) lane::close);
        synchronized (LOCK) {
          OPEN.remove(slot);
        }
      }
    }
  }
}
