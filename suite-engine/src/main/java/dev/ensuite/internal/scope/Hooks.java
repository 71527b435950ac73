package dev.ensuite.internal.scope;

import static java.util.Objects.requireNonNull;

import dev.ensuite.Action;
import dev.ensuite.Context;
import dev.ensuite.Helper;
import dev.ensuite.SuiteStats;
import dev.ensuite.WithStats;
import dev.ensuite.internal.config.Mistake;
import dev.ensuite.internal.context.Bindings;
import dev.ensuite.internal.wiring.Wired;
import dev.ensuite.internal.wiring.Wiring;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One scope's helpers, the calls of their hooks, and the context that those build up. */
final class Hooks {
  static final String CLEANUP = "cleanup";

  private final Scope scope;

  // Written under this monitor, as use() may come from any thread.
  private volatile Bindings bindings = Bindings.EMPTY;
  private volatile List<Wired> active = List.of();
  private @Nullable Object useLock;
  private @Nullable List<Wired> wantingStats;

  // The helper whose before-hook is running, if a report is written. A race only misplaces a time.
  private @Nullable Wired starting;

  Hooks(Scope scope) {
    this.scope = scope;
  }

  // Context's constructor and fields are hidden from users, and so from the engine.
  static Context contextOf(Bindings bindings) {
    if (bindings.view() instanceof Context known) {
      return known;
    }
    Bindings outer = Bindings.swap(bindings);
    try {
      return Context.current();
    } finally {
      Bindings.swap(outer);
    }
  }

  private static Bindings bindingsOf(Context context) {
    return requireNonNull(context.wrapSupplier(Bindings::current).get());
  }

  Bindings bindings() {
    return bindings;
  }

  /** The helpers of this scope and those above it, in the order of their set-up. */
  List<Wired> active() {
    return active;
  }

  synchronized void startFrom(Bindings inherited, List<Wired> helpers) {
    bindings = inherited.ownedBy(scope);
    active = helpers;
  }

  /** Not a lambda: those are slow to make until the JIT is done, which is most of a run. */
  record Entering(Hooks hooks, Wired helper, Level level) implements Action {
    @Override
    public void run() throws Exception {
      hooks.enter(helper, level);
    }
  }

  /** Calls a helper's before-hook, if it has one, and then pushes its after-hook. */
  void enter(Wired helper, Level level) throws Exception {
    if (level == Level.SUITE && helper.shared()) {
      Bindings gains = scope.run().startShared(helper);
      adopt(bindings.plusGains(Bindings.EMPTY, gains));
    } else {
      adopt(callBefore(helper, level, bindings));
      pushAfter(helper, level, null);
    }
    if (level == Level.SUITE && helper.helper() instanceof WithStats) {
      wantsStats(helper);
    }
  }

  /**
   * Enters the helpers in turn, each with a deadline of its own. Returns whether all came back
   * normally.
   */
  boolean enterEach(List<Wired> helpers, Level level) {
    for (Wired helper : helpers) {
      Budget budget = scope.hookBudget(" in " + level.beforeName + " of " + helper.label());
      if (!scope.lifecycle.attempt(budget, new Entering(this, helper, level))) {
        return false;
      }
    }
    return true;
  }

  /** Tells a helper that was started above this scope that it has begun. No after-hook follows. */
  void announce(Wired helper) throws Exception {
    adopt(callBefore(helper, Level.SUBTEST, bindings));
  }

  Bindings callBefore(Wired helper, Level level, Bindings given) throws Exception {
    if (!level.beforeType.isInstance(helper.helper())) {
      return given;
    }
    Bindings ownBefore = bindings;
    long from = System.nanoTime();
    Context returned;
    Wired outer = starting;
    starting = scope.run().report == null ? null : helper;
    try {
      returned = level.before(helper.helper(), contextOf(given), scope);
    } finally {
      starting = outer;
      scope.results.addHookTime(helper.label(), level.beforeName, from);
    }
    if (returned == null) {
      throw new Mistake(
          level.beforeName
              + " of "
              + helper.label()
              + " returned null. Return the context that it was given, or ctx.with(key, value).");
    }
    // A hook that calls t.use() and returns the context it was given must not undo the call.
    Bindings result = returned == given.view() ? given : bindingsOf(returned);
    return result.builtOn(bindings) ? result : result.plusGains(ownBefore, bindings);
  }

  /** With null, the hook gets the context as it is at teardown. */
  void pushAfter(Wired helper, Level level, @Nullable Bindings context) {
    if (level.afterType.isInstance(helper.helper())) {
      scope.push(
          new Call(helper, level.afterName) {
            @Override
            void call() throws Exception {
              level.after(helper.helper(), contextOf(context == null ? bindings : context), scope);
            }
          });
    }
  }

  /** Times a cleanup for the helper that registers it, as most helpers tear down that way. */
  Action attributed(Action cleanup) {
    Wired helper = starting;
    return helper == null
        ? cleanup
        : new Call(helper, CLEANUP) {
          @Override
          void call() throws Exception {
            cleanup.run();
          }
        };
  }

  private synchronized void wantsStats(Wired helper) {
    wantingStats = wantingStats == null ? new ArrayList<>() : wantingStats;
    wantingStats.add(helper);
  }

  /**
   * Pushes the calls of handleStats for a suite, so that they run in the order in which its helpers
   * started.
   */
  void pushStats() {
    List<Wired> helpers;
    synchronized (this) {
      helpers = wantingStats == null ? List.of() : wantingStats;
      wantingStats = null;
    }
    for (int i = helpers.size() - 1; i >= 0; i--) {
      pushStats(helpers.get(i), new SuiteResults(scope.results));
    }
  }

  private void pushStats(Wired helper, SuiteStats stats) {
    scope.push(
        new Call(helper, "handleStats") {
          @Override
          void call() throws Exception {
            ((WithStats) helper.helper()).handleStats(scope.context(), scope, stats);
          }
        });
  }

  /** A timed hook on the teardown stack. Its text is only made for a timeout's message. */
  abstract class Call implements Action {
    private final Wired helper;
    private final String hook;

    private Call(Wired helper, String hook) {
      this.helper = helper;
      this.hook = hook;
    }

    abstract void call() throws Exception;

    @Override
    public void run() throws Exception {
      long from = System.nanoTime();
      try {
        call();
      } finally {
        scope.results.addHookTime(helper.label(), hook, from);
      }
    }

    @Override
    public String toString() {
      return hook.equals(CLEANUP) ? " in a cleanup" : " in " + hook + " of " + helper.label();
    }
  }

  /** Starts a helper, and the helpers that it needs, for this scope only. */
  void use(Helper helper) throws Exception {
    synchronized (useLock()) {
      for (Wired wired : Wiring.ofHelper(helper, active, scope.run().sharedHelpers)) {
        List<Wired> before = active;
        if (before.stream().anyMatch(known -> known.helper() == wired.helper())) {
          continue; // an earlier hook of this loop used it
        }
        setActive(Stream.concat(before.stream(), Stream.of(wired)).toList());
        try {
          enter(wired, Level.SUITE);
          enter(wired, Level.TEST);
        } catch (Throwable e) {
          setActive(active.stream().filter(known -> known.helper() != wired.helper()).toList());
          throw e;
        }
      }
    }
  }

  // Not this monitor: a hook that hangs must not block the thread that finishes its scope.
  private synchronized Object useLock() {
    useLock = useLock == null ? new Object() : useLock;
    return useLock;
  }

  synchronized void setActive(List<Wired> helpers) {
    active = helpers;
  }

  private void adopt(Bindings next) {
    if (next != bindings || Bindings.current() != next) {
      replace(next);
    }
  }

  private synchronized void replace(Bindings next) {
    bindings = next.ownedBy(scope);
    if (Bindings.currentOwner() == scope) {
      Bindings.swap(bindings);
    }
  }
}
