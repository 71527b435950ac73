package dev.ensuite.internal.run;

import dev.ensuite.Context;
import dev.ensuite.Helper;
import dev.ensuite.HelperScope;
import dev.ensuite.TestScope;
import dev.ensuite.internal.failure.Failures;
import dev.ensuite.internal.hook.Level;
import dev.ensuite.internal.scope.Scope;
import dev.ensuite.internal.time.Execution;
import dev.ensuite.internal.time.Strand;
import dev.ensuite.internal.tree.Reporter;
import dev.ensuite.internal.tree.ScopeNode;
import dev.ensuite.internal.wiring.Wired;
import java.util.Map;
import java.util.Optional;

/** A scope with helpers and no body. Its lifecycle rests from {@link #open} until it is closed. */
final class ResidentScope extends Scope implements HelperScope {
  private final Scope run;
  private final Map<String, Helper> helpers;
  private final Reporter reporter;
  private volatile boolean started;

  // Both guarded by results, as users may lock the scope itself.
  private int guests;
  private boolean closed;

  ResidentScope(Scope run, String name, Map<String, Helper> helpers) {
    super(run, new ScopeNode(run.node(), name, ScopeNode.Overlap.NONE, null));
    this.run = run;
    this.helpers = helpers;
    this.reporter = run.reporter();
    results.makeProvisional(); // a failed start is the caller's failure, and not the run's
  }

  /** Runs the suite hooks. If one fails, it tears down and throws that failure. */
  void open(Execution execution) {
    lifecycle.proceed(new Strand(execution, null, null).moveHere());
    Throwable skip = results.skipCause();
    if (results.failed() || skip != null) {
      lifecycle.resume(false);
      throw Failures.<RuntimeException>rethrow(
          skip == null || results.failed() ? Failures.combine(name(), results.failures()) : skip);
    }
    started = true;
  }

  @Override
  public boolean setUpAndRun() {
    if (!lifecycle.attempt(lifecycle.hookBudget(""), () -> hooks.wire(helpers))) {
      return false;
    }
    for (Wired helper : hooks.active()) {
      if (!hooks.enterAlone(helper, Level.SUITE)) {
        return false;
      }
    }
    return true;
  }

  @Override
  public boolean isHosted() {
    return true;
  }

  @Override
  public Context enter(Context ctx, TestScope t) throws Exception {
    synchronized (results) {
      if (closed && guests == 0) {
        throw new IllegalStateException(t + " cannot enter " + this + ", which has been closed.");
      }
      guests++;
    }
    // Twice, so that it follows the last cleanups that the hooks are about to register.
    t.cleanupLast(() -> t.cleanupLast(this::leave));
    Level level =
        t.method().isEmpty()
            ? Level.EACH_SUITE
            : t.parent().flatMap(TestScope::method).isEmpty() ? Level.TEST : Level.SUBTEST;
    hooksOf(t).visit(ctx, hooks.active(), level);
    return t.context();
  }

  private void leave() {
    synchronized (results) {
      if (--guests > 0 || !closed) {
        return;
      }
    }
    tearDown();
  }

  @Override
  public void close() {
    synchronized (results) {
      boolean now = !closed && guests == 0;
      closed = true;
      if (!now) {
        return;
      }
    }
    tearDown();
  }

  private void tearDown() {
    lifecycle.resume(true);
    results.failures().forEach(run.node()::fail);
  }

  @Override
  protected void fail(Throwable failure) {
    (started ? run.node() : node).fail(failure);
  }

  @Override
  public Optional<String> config(String key) {
    return run.config(key);
  }

  @Override
  public Reporter reporter() {
    return reporter;
  }
}
