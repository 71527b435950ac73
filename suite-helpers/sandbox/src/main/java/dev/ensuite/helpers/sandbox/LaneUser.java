package dev.ensuite.helpers.sandbox;

import static java.util.Objects.requireNonNull;

import dev.ensuite.Action;
import dev.ensuite.Context;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.services.spi.Actions;
import dev.ensuite.helpers.services.spi.Turn;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A class, a test or a subtest that may need a lane. A framework's module makes one for each, calls
 * {@link #take} whenever the application is asked for, {@link #enter} as the scope begins, and
 * {@link #release} after its end.
 *
 * <p>A user that runs one child at a time keeps its lane, and its children work on it. A concurrent
 * child takes any free lane instead, and what the set-up of the classes above it wrote is carried
 * there. Those classes have no lane meanwhile, so they hold up nobody.
 */
public final class LaneUser {
  /** How a user runs. */
  public enum Trait {
    /** It may overlap its siblings, and its thread may run other tests while it waits for them. */
    CONCURRENT,
    /** If other tests are running, it shares their instance, and its work is traced. */
    SHARED,
    /** It keeps parts of its instance, so its children can use no other. */
    ONE_INSTANCE,
    /** It will {@link #discard} its lanes, so other classes get them only as a last resort. */
    DISCARDS,
    /**
     * Its scope is a step, on the lane that its parent has taken. To discard its instance keeps the
     * services.
     */
    STEP
  }

  private final SandboxApplication application;
  private final Lanes lanes;
  private final @Nullable LaneUser parent;
  private final Set<Trait> traits;
  private final @Nullable Statics statics;

  /** Guards the fields below, in all users under one class. */
  private final Object tree;

  /** Taken by each child in place that the engine would run beside its siblings. */
  private final Semaphore childsTurn = new Semaphore(1, true);

  private final Set<Lanes.Slot> used = new HashSet<>();
  private Lanes.@Nullable Slot slot;

  /** The user whose lane it is on, if it took none itself. */
  private @Nullable LaneUser host;

  private int guests;
  private volatile @Nullable LaneUser turnOf;

  /** Where it was set up. */
  private Lanes.@Nullable Slot home;

  private boolean tied;
  private @Nullable Work work;
  private @Nullable Turn turn;
  private boolean paused;

  /** Whether a {@link Restartable} part has kept something of its set-up. */
  private boolean hasFedParts;

  /**
   * Creates a user that has no lane yet.
   *
   * @param run the run's scope
   * @param parent the user of the enclosing class, test or group, for an equal application
   * @param testClass for a class, itself; its static fields tell whether it keeps parts of an
   *     instance
   */
  public LaneUser(
      TestScope run,
      SandboxApplication application,
      @Nullable LaneUser parent,
      @Nullable Class<?> testClass,
      Set<Trait> traits) {
    this.application = application;
    this.lanes = parent == null ? KeptLanes.of(run, application) : parent.lanes;
    this.parent = parent;
    this.traits = Set.copyOf(traits);
    this.statics = testClass == null ? null : new Statics(testClass);
    this.tree = parent == null ? new Object() : parent.tree;
    // Only a helper that says where its server is can be trusted to carry state to another.
    this.tied =
        traits.contains(Trait.ONE_INSTANCE)
            || traits.contains(Trait.SHARED)
            || application.services().stream().anyMatch(service -> service.kind().isEmpty());
  }

  private Stream<LaneUser> lineage() {
    return Stream.iterate(this, Objects::nonNull, user -> user.parent);
  }

  /** Returns the lane that it has just now, if any. */
  public Optional<Lane> lane() {
    synchronized (tree) {
      return Optional.ofNullable(slot).map(Lanes.Slot::lane);
    }
  }

  /** Returns whether its scope has entered. */
  public boolean hasEntered() {
    synchronized (tree) {
      return work != null;
    }
  }

  /**
   * Returns its lane, and waits for one or starts one if it has none. This thread gets its work.
   */
  public Lane take() {
    Lane lane = lane().orElseGet(() -> Actions.unchecked("Cannot get a lane", this::occupy));
    if (lane.isSpoilt() && traits.contains(Trait.STEP)) {
      Actions.unchecked(
          "Cannot start the application again",
          () -> {
            Lanes.restart(requireNonNull(slot));
            return lane;
          });
    }
    synchronized (tree) {
      Work.swap(work != null && work.lane() == lane && !work.hasEnded() ? work : lane.ownWork());
    }
    return lane;
  }

  private Lane occupy() throws Exception {
    Lanes.Request request;
    synchronized (tree) {
      for (LaneUser at = this;
          at.parent != null && !at.traits.contains(Trait.CONCURRENT);
          at = at.parent) {
        if (at.parent.slot != null) {
          host = at.parent;
          host.guests++;
          return arriveAt(at.parent.slot);
        }
      }
      pauseClassesAbove();
      request =
          new Lanes.Request(
              application,
              lineage()
                  .filter(
                      user ->
                          user.home != null
                              && (user.tied || (user == this && !user.home.isRetired())))
                  .findFirst()
                  .map(user -> user.home)
                  .orElse(null),
              traits.contains(Trait.SHARED),
              lineage()
                  .filter(user -> user.traits.contains(Trait.DISCARDS))
                  .findFirst()
                  .orElse(null));
    }
    Lanes.Slot taken = lanes.take(request);
    synchronized (tree) {
      return arriveAt(taken);
    }
  }

  private Lane arriveAt(Lanes.Slot taken) throws Exception {
    Lane lane = taken.lane();
    slot = taken;
    for (LaneUser user : lineage().toList()) {
      user.used.add(taken);
      if (user.home == null && user.tied && user.statics != null && user.work != null) {
        user.settleAt(taken); // its instance was discarded, and it has been given this one
      }
    }
    if (statics != null) {
      statics.note();
    }
    if (paused && work != null && work.lane() == lane) {
      paused = false;
      lane.begin(work);
      if (turn != null) {
        if (hasFedParts) {
          lane.restarts.stopAll();
        }
        turn.resume();
        lane.restarts.begin(work);
      }
    }
    return lane;
  }

  private void settleAt(Lanes.Slot at) {
    home = at;
    tied |= at.lane().inference.isOnContainers(); // another lane may be on other ones

    Lanes.settle(at, this, tied);
  }

  private void pauseClassesAbove() throws Exception {
    for (LaneUser user : lineage().skip(1).toList()) {
      while (user.guests > 0) {
        tree.wait();
      }
      user.pause();
    }
  }

  private void pause() throws Exception {
    try {
      if (slot != null && work != null && !paused) {
        paused = true;
        if (home != null && statics != null && statics.mayHold()) {
          tied = true;
          settleAt(home);
        }
        work.lane().end(work, Tasks.deadline());
        if (turn != null) {
          hasFedParts |= work.lane().restarts.end(work);
          turn.pause();
        }
      }
    } finally {
      leave();
    }
  }

  private void leave() {
    Lanes.Slot left = slot;
    slot = null;
    if (host != null) {
      host.guests--;
      host = null;
      tree.notifyAll();
    } else if (left != null) {
      Lanes.release(left);
    }
  }

  /**
   * Takes a lane, and gives {@code t} its starting state in each service. Call it once, from one of
   * {@code t}'s before-hooks, which returns the result.
   */
  public Context enter(Context ctx, TestScope t) throws Exception {
    Lane lane = take();
    Work above;
    LaneUser inside;
    boolean inPlace;
    boolean getsCarriedState;
    synchronized (tree) {
      getsCarriedState = host == null && lineage().anyMatch(user -> user.hasFedParts);
      above =
          lineage()
              .skip(1)
              .map(user -> user.work)
              .filter(Objects::nonNull)
              .findFirst()
              .orElse(null);
      inside = host;
      inPlace = t.runsAlone() || worksInPlace(t, above, lane);
    }
    if (inPlace && inside != null && t.isParallel()) {
      inside.childsTurn.acquire();
      turnOf = inside;
    }
    if (inside != null && above != null && above.scope().method().isEmpty()) {
      Lane.awaitTasks(above, Tasks.deadline()); // they are part of the class's set-up
    }
    Context started = lane.scope().context();
    Context given = above == null || (inPlace && above.lane() != lane) ? ctx.with(started) : ctx;
    if (t.isStep()) {
      Work.swap(above); // it does its group's work
      return lane.scope().enter(given, t);
    }
    Turn its = inPlace ? new Turn(t, started, above == null ? null : above.scope()) : null;
    Work begun = new Work(lane, t, inPlace);
    long[] deadline = {0};
    Action[] watching = {() -> {}};
    // Before any service settles, since a task may give it more to do.
    t.cleanupFirst(
        () -> {
          deadline[0] = Tasks.deadline();
          begun.tasks.await(deadline[0]);
          watching[0] = inPlace && !isPaused() ? lane.restarts.watch() : watching[0];
        });
    t.cleanupLast(() -> afterRestore(lane, t, watching[0]));
    if (inPlace && getsCarriedState) {
      lane.restarts.stopAll();
    }
    Context entered = lane.scope().enter(its == null ? given : its.in(given), t);
    t.cleanup(() -> end(begun, deadline[0]));
    synchronized (tree) {
      work = begun;
      turn = its;
      if (statics != null) {
        settleAt(requireNonNull(slot));
      }
    }
    lane.begin(begun);
    if (inPlace) {
      lane.restarts.begin(begun);
    }
    Work.swap(begun);
    return entered.with(Work.KEY, begun).carrying(Work::current, Work::swap);
  }

  private boolean worksInPlace(TestScope t, @Nullable Work above, Lane lane) {
    boolean hasLaneAlone = !requireNonNull(slot).isShared();
    if (host == null) {
      return hasLaneAlone;
    }
    return (above == null ? hasLaneAlone : above.isInPlace())
        && !(t.isParallel() && traits.contains(Trait.SHARED) && lane.isShareable());
  }

  private boolean isPaused() {
    synchronized (tree) {
      return paused;
    }
  }

  /**
   * A group's body goes on, and needs the whole application. Any other parent's next child starts
   * it.
   */
  private static void afterRestore(Lane lane, TestScope t, Action stopWatching) throws Exception {
    stopWatching.run();
    if (!t.isParallel() && t.parent().orElse(null) instanceof TestGroup) {
      lane.restarts.startStopped();
    }
  }

  private void end(Work ending, long deadline) throws Exception {
    try {
      if (!isPaused()) {
        ending.lane().end(ending, deadline);
        ending.lane().restarts.end(ending);
      }
    } finally {
      ending.end();
    }
  }

  /**
   * Has instances closed as soon as no other class or test needs them. If it has not entered, it
   * also gives up its lane, and {@link #take} gets another.
   *
   * @param all whether that is every instance of the application, or those that it and its children
   *     have used
   */
  public void discard(boolean all) {
    synchronized (tree) {
      Lanes.Slot classes =
          lineage().flatMap(user -> Stream.ofNullable(user.slot)).findFirst().orElse(null);
      if (traits.contains(Trait.STEP) && classes != null) {
        classes.lane().spoil();
        Lanes.retire(List.of(classes));
        return;
      }
      Lanes.retire(all ? lanes.live() : List.copyOf(used));
      for (LaneUser user : lineage().toList()) {
        user.home = null;
        Lanes.forget(user);
      }
      if (work == null) {
        giveUp();
      }
    }
  }

  /** Gives up its lane, after its scope has ended or before it has entered. */
  public void release() {
    LaneUser shared = turnOf;
    turnOf = null;
    if (shared != null) {
      shared.childsTurn.release();
    }
    synchronized (tree) {
      if (statics != null) {
        Lanes.forget(this);
      }
      giveUp();
    }
  }

  private void giveUp() {
    boolean hostsMustLeave =
        host != null && !traits.contains(Trait.STEP) && requireNonNull(slot).isRetired();
    leave();
    if (hostsMustLeave && requireNonNull(parent).isClassOnDiscardedLane()) {
      Actions.unchecked(
          "Cannot save the state of the class",
          () -> {
            pauseClassesAbove();
            return this;
          });
    }
  }

  /** A class stays on a lane that another has discarded, as it may keep parts of that instance. */
  private boolean isClassOnDiscardedLane() {
    return lineage()
        .noneMatch(user -> user.home != null || (user.statics == null && user.work != null));
  }
}
