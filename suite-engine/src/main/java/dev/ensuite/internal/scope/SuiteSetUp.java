package dev.ensuite.internal.scope;

import dev.ensuite.BeforeSubtest;
import dev.ensuite.Context;
import dev.ensuite.Helper;
import dev.ensuite.TestScope;
import dev.ensuite.internal.wiring.Wired;
import java.util.List;

/** Calls a suite's before-hooks. */
final class SuiteSetUp {
  private SuiteSetUp() {}

  /** Returns whether all came back normally. The first {@code inherited} helpers run already. */
  static boolean run(Scope suite, int inherited) {
    List<Wired> helpers = suite.hooks.active();
    // Shared helpers write for the whole run as they start, so the suite's own state begins after
    // them.
    int ownFrom = inherited;
    for (int i = inherited; i < helpers.size(); i++) {
      ownFrom = helpers.get(i).shared() ? i + 1 : ownFrom;
    }
    if (!suite.hooks.enterEach(helpers.subList(inherited, ownFrom), Level.SUITE)) {
      return false;
    }
    for (int i = 0; i < ownFrom; i++) {
      Wired helper = helpers.get(i);
      if ((i < inherited || helper.shared())
          && isolatesState(helper.helper())
          && !suite.lifecycle.attempt(
              suite.hookBudget(" in the set-up of " + helper.label()),
              () -> suite.hooks.announce(helper))) {
        return false;
      }
    }
    return suite.hooks.enterEach(helpers.subList(ownFrom, helpers.size()), Level.SUITE);
  }

  /**
   * No hook tells a helper from an outer scope that a suite has begun, yet ours must save their
   * state before its set-up writes. So they get their subtest hook. A user's does not, as it may
   * count on a test hook having run.
   */
  private static boolean isolatesState(Helper helper) {
    try {
      return helper instanceof BeforeSubtest
          && helper
              .getClass()
              .getMethod("beforeSubtest", Context.class, TestScope.class)
              .getDeclaringClass()
              .getName()
              .startsWith("dev.ensuite.helpers.");
    } catch (NoSuchMethodException e) {
      throw new LinkageError("beforeSubtest is missing", e);
    }
  }
}
