package dev.ensuite.internal.hook;

import dev.ensuite.Action;
import dev.ensuite.Context;
import dev.ensuite.Helper;
import dev.ensuite.HelperScope;
import dev.ensuite.SuiteStats;
import dev.ensuite.TestScope;
import dev.ensuite.WithStats;
import dev.ensuite.internal.config.Mistake;
import dev.ensuite.internal.context.Bindings;
import dev.ensuite.internal.context.ThreadState;
import dev.ensuite.internal.phase.Lifecycle;
import dev.ensuite.internal.phase.Turn;
import dev.ensuite.internal.time.Budget;
import dev.ensuite.internal.tree.Results;
import dev.ensuite.internal.tree.ScopeNode;
import dev.ensuite.internal.tree.SuiteResults;
import dev.ensuite.internal.wiring.SharedHelpers;
import dev.ensuite.internal.wiring.Wired;
import dev.ensuite.internal.wiring.Wiring;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One scope's helpers, the calls of their hooks, and the context that those build up. */
public final class Hooks {
  /** What the start of a shared helper leaves for each suite that uses it. */
  private record Started(Bindings gains, ThreadState state) {}

  private final TestScope scope;
  private final ScopeNode node;
  private final Lifecycle lifecycle;

  /** The run's own. */
  private final Hooks root;

  private final SharedHelpers sharedHelpers;
  private final SharedValues sharedValues;

  // Written under this monitor, as use() may come from any thread.
  private volatile Bindings bindings;
  private volatile List<Wired> active = List.of();
  private @Nullable Object useLock;
  private @Nullable List<Wired> wantingStats;

  // The helper whose before-hook is running, if a report is written. A race only misplaces a time.
  private @Nullable Wired starting;

  /** The run's hooks have no {@code above}. */
  public Hooks(TestScope scope, ScopeNode node, Lifecycle lifecycle, @Nullable Hooks above) {
    this.scope = scope;
    this.node = node;
    this.lifecycle = lifecycle;
    this.bindings = above == null ? Bindings.EMPTY.ownedBy(node) : Bindings.EMPTY;
    this.root = above == null ? this : above.root;
    this.sharedHelpers = above == null ? new SharedHelpers() : above.sharedHelpers;
    this.sharedValues = above == null ? new SharedValues(scope, node) : above.sharedValues;
  }

  public Bindings bindings() {
    return bindings;
  }

  public SharedValues sharedValues() {
    return sharedValues;
  }

  /** The helpers of this scope and those above it, in the order of their hooks. */
  public List<Wired> active() {
    return active;
  }

  public synchronized void setActive(List<Wired> helpers) {
    active = helpers;
  }

  /** Takes the context and helpers of the scope above, or with null starts from nothing. */
  public synchronized void inherit(@Nullable Hooks above) {
    bindings = (above == null ? Bindings.EMPTY : above.bindings).ownedBy(node);
    active = above == null ? List.of() : above.active;
  }

  /** Fills a suite's fields, and adds its helpers to the active ones. */
  public void wire(Object suite) {
    activate(Wiring.ofSuite(suite, active, sharedHelpers));
  }

  /** Like {@link #wire(Object)}, for helpers that are in no suite, by the names of their fields. */
  public void wire(Map<String, Helper> helpers) {
    activate(Wiring.ofHelpers(helpers, sharedHelpers));
  }

  /** Like {@link #wire(Object)}, for the static fields of a class that has no instance yet. */
  public void wireStatics(Class<?> suite) {
    activate(Wiring.ofStatics(suite, active, sharedHelpers));
  }

  private synchronized void activate(List<Wired> more) {
    List<Wired> all = new ArrayList<>(active);
    all.addAll(more);
    active = all;
  }

  /** Enters a helper under a deadline. Returns whether it came back normally. */
  public boolean enter(Budget within, Wired helper, Level level) {
    return lifecycle.attempt(within, new Entering(this, helper, level));
  }

  /** Not a lambda: those are slow to make until the JIT is done, which is most of a run. */
  private record Entering(Hooks hooks, Wired helper, Level level) implements Action {
    @Override
    public void run() throws Exception {
      hooks.enter(helper, level);
    }
  }

  /** Like {@link #enter(Budget, Wired, Level)}, with a deadline for this hook alone. */
  public boolean enterAlone(Wired helper, Level level) {
    String doing = " in " + level.beforeName + " of " + helper.label();
    return enter(lifecycle.hookBudget(doing), helper, level);
  }

  /** Calls a helper's before-hook, if it has one, and then pushes its after-hook. */
  private void enter(Wired helper, Level level) throws Exception {
    if (level == Level.SUITE && helper.shared()) {
      Started started = root.startShared(helper);
      adopt(bindings.plusGains(Bindings.EMPTY, started.gains));
      started.state.install();
    } else {
      adopt(callBefore(helper, level, bindings));
      pushAfter(helper, level, null);
    }
    if (level == Level.SUITE && helper.helper() instanceof WithStats) {
      wantsStats(helper);
    }
  }

  /** Starts a shared helper on the run's scope, unless that has happened. */
  private Started startShared(Wired helper) {
    return sharedValues.get(
        helper.helper(),
        "helper " + helper.label(),
        run -> {
          Bindings given = Bindings.EMPTY.ownedBy(node);
          for (Helper need : helper.needs()) {
            Started needed = startShared(sharedHelpers.wiredOf(need));
            given = given.plusGains(Bindings.EMPTY, needed.gains);
            needed.state.install();
          }
          Bindings.swap(given);
          Bindings left = callBefore(helper, Level.SUITE, given).ownedBy(node);
          pushAfter(helper, Level.SUITE, left);
          return new Started(left, ThreadState.read(left.slots()));
        });
  }

  private Bindings callBefore(Wired helper, Level level, Bindings given) throws Exception {
    if (!level.hasBefore(helper.helper())) {
      return given;
    }
    Bindings ownBefore = bindings;
    long from = System.nanoTime();
    Context returned;
    Wired outer = starting;
    starting = node.isInReport() ? helper : null;
    try {
      returned = level.before(helper.helper(), Contexts.of(given), scope);
    } finally {
      starting = outer;
      node.results().addHookTime(helper.label(), level.beforeName, from);
    }
    if (returned == null) {
      throw new Mistake(
          level.beforeName
              + " of "
              + helper.label()
              + " returned null. Return the context that it was given, or ctx.with(key, value).");
    }
    // A hook that calls t.use() and returns the context it was given must not undo the call.
    Bindings result = Contexts.bindingsOf(returned);
    return result.builtOn(bindings) ? result : result.plusGains(ownBefore, bindings);
  }

  /** With null, the hook gets the context as it is at teardown. */
  private void pushAfter(Wired helper, Level level, @Nullable Bindings context) {
    if (level.hasAfter(helper.helper())) {
      push(helper, level.afterName, new Leaving(this, helper.helper(), level, context));
    }
  }

  private record Leaving(Hooks hooks, Helper helper, Level level, @Nullable Bindings context)
      implements Action {
    @Override
    public void run() throws Exception {
      level.after(helper, Contexts.of(context == null ? hooks.bindings : context), hooks.scope);
    }
  }

  private void push(Wired helper, String hook, Action code) {
    push(new HookCall(node.results(), helper, hook, code), Turn.NEWEST_FIRST);
  }

  private void push(Action entry, Turn turn) {
    Mistake tooLate = lifecycle.push(entry, turn);
    if (tooLate != null) {
      throw scope.fatal(tooLate);
    }
  }

  /** Times a cleanup for the helper that registers it, as most helpers tear down that way. */
  public void pushCleanup(Action cleanup, Turn turn) {
    Wired helper = starting;
    push(
        helper == null ? cleanup : new HookCall(node.results(), helper, Results.CLEANUP, cleanup),
        turn);
  }

  private synchronized void wantsStats(Wired helper) {
    wantingStats = wantingStats == null ? new ArrayList<>() : wantingStats;
    wantingStats.add(helper);
  }

  /** Pushes a suite's calls of handleStats, to run in the order in which its helpers started. */
  public void pushStats() {
    List<Wired> helpers;
    synchronized (this) {
      helpers = wantingStats == null ? List.of() : wantingStats;
      wantingStats = null;
    }
    SuiteStats stats = new SuiteResults(node.results());
    for (int i = helpers.size() - 1; i >= 0; i--) {
      WithStats helper = (WithStats) helpers.get(i).helper();
      push(helpers.get(i), "handleStats", () -> helper.handleStats(scope.context(), scope, stats));
    }
  }

  /** Starts a helper, and the helpers that it needs, for this scope only. */
  public void use(Helper helper) throws Exception {
    synchronized (useLock()) {
      for (Wired wired : Wiring.ofHelper(helper, active, sharedHelpers)) {
        if (active.stream().anyMatch(known -> known.helper() == wired.helper())) {
          continue; // an earlier hook of this loop used it
        }
        activate(List.of(wired));
        try {
          enter(wired, Level.SUITE);
          if (!(scope instanceof HelperScope)) { // its guests get the others
            enter(wired, Level.EACH_SUITE);
            enter(wired, Level.TEST);
          }
        } catch (Throwable e) {
          setActive(active.stream().filter(known -> known.helper() != wired.helper()).toList());
          throw e;
        }
      }
    }
  }

  /** Calls the hooks of another scope's helpers, but for those that are this scope's as well. */
  public void visit(Context given, List<Wired> helpers, Level level) throws Exception {
    adopt(Contexts.bindingsOf(given));
    for (Wired helper : helpers) {
      if (active.stream().noneMatch(own -> own.helper() == helper.helper())) {
        enter(helper, level);
      }
    }
  }

  // Not this monitor: a hook that hangs must not block the thread that finishes its scope.
  private synchronized Object useLock() {
    useLock = useLock == null ? new Object() : useLock;
    return useLock;
  }

  private void adopt(Bindings next) {
    if (next != bindings || Bindings.current() != next) {
      replace(next);
    }
  }

  private synchronized void replace(Bindings next) {
    bindings = next.ownedBy(node);
    if (Bindings.currentOwner() == node) {
      Bindings.swap(bindings);
    }
  }
}
