package dev.ensuite.internal.scope;

import static java.util.Objects.requireNonNull;

import dev.ensuite.Action;
import dev.ensuite.Context;
import dev.ensuite.Helper;
import dev.ensuite.internal.config.Mistake;
import dev.ensuite.internal.context.Bindings;
import dev.ensuite.internal.wiring.Wired;
import dev.ensuite.internal.wiring.Wiring;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One scope's helpers, the calls of their hooks, and the context that those build up. */
final class Hooks {
  private final Scope scope;

  // Written under this monitor, as use() may come from any thread.
  private volatile Bindings bindings = Bindings.EMPTY;
  private volatile List<Wired> active = List.of();
  private @Nullable Object useLock;

  Hooks(Scope scope) {
    this.scope = scope;
  }

  // Context's constructor and fields are hidden from users, and so from the engine.
  static Context contextOf(Bindings bindings) {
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

  /** Calls a helper's before-hook, if it has one, and then pushes its after-hook. */
  void enter(Wired helper, Level level) throws Exception {
    if (level == Level.SUITE && helper.shared()) {
      Bindings gains = scope.run().startShared(helper);
      adopt(bindings.plusGains(Bindings.EMPTY, gains));
    } else {
      adopt(callBefore(helper, level, bindings));
      pushAfter(helper, level, this::bindings);
    }
    scope.helperStarted(helper, level);
  }

  Bindings callBefore(Wired helper, Level level, Bindings given) throws Exception {
    if (!level.beforeType.isInstance(helper.helper())) {
      return given;
    }
    Bindings ownBefore = bindings;
    long from = System.nanoTime();
    Context returned;
    try {
      returned = level.before(helper.helper(), contextOf(given), scope);
    } finally {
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
    Bindings result = bindingsOf(returned);
    return result.builtOn(bindings) ? result : result.plusGains(ownBefore, bindings);
  }

  void pushAfter(Wired helper, Level level, Supplier<Bindings> context) {
    if (level.afterType.isInstance(helper.helper())) {
      pushHook(
          helper,
          level.afterName,
          () -> level.after(helper.helper(), contextOf(context.get()), scope));
    }
  }

  void pushHook(Wired helper, String hook, Action call) {
    scope.push(
        " in " + hook + " of " + helper.label(),
        () -> {
          long from = System.nanoTime();
          try {
            call.run();
          } finally {
            scope.results.addHookTime(helper.label(), hook, from);
          }
        });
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

  private synchronized void adopt(Bindings next) {
    bindings = next.ownedBy(scope);
    if (Bindings.currentOwner() == scope) {
      Bindings.swap(bindings);
    }
  }
}
