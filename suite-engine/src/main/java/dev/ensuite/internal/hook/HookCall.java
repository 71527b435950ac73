package dev.ensuite.internal.hook;

import dev.ensuite.Action;
import dev.ensuite.internal.phase.Lifecycle;
import dev.ensuite.internal.tree.Results;
import dev.ensuite.internal.wiring.Wired;

/** A timed hook or cleanup on the teardown stack. Its text is only made for a timeout's message. */
record HookCall(Results results, Wired helper, String hook, Action code)
    implements Lifecycle.Described {
  @Override
  public void run() throws Exception {
    long from = System.nanoTime();
    try {
      code.run();
    } finally {
      results.addHookTime(helper.label(), hook, from);
    }
  }

  @Override
  public String toString() {
    return hook.equals(Results.CLEANUP) ? " in a cleanup" : " in " + hook + " of " + helper.label();
  }
}
