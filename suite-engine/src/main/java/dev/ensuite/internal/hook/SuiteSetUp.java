package dev.ensuite.internal.hook;

import dev.ensuite.internal.wiring.Wired;
import java.util.ArrayList;
import java.util.List;

/** Calls a suite's before-hooks. */
public final class SuiteSetUp {
  private SuiteSetUp() {}

  /** Returns whether all came back normally. The first {@code inherited} helpers run already. */
  public static boolean run(Hooks suite, int inherited) {
    List<Wired> helpers = suite.active();
    List<Wired> outer = new ArrayList<>(helpers.subList(0, inherited));
    List<Wired> own = new ArrayList<>(helpers.subList(inherited, helpers.size()));
    // Shared helpers write for the whole run as they start. So if any helper marks where a suite's
    // own state begins, they all start before that, and the suite's own helpers after it.
    if (marksTheStart(outer, false) || marksTheStart(own, true)) {
      for (Wired helper : own) {
        if (helper.shared()) {
          if (!suite.enterAlone(helper, Level.SUITE)) {
            return false;
          }
          outer.add(helper);
        }
      }
      own.removeIf(Wired::shared);
    }
    for (Wired helper : outer) {
      if (!announce(suite, helper)) {
        return false;
      }
    }
    for (Wired helper : own) {
      if (!suite.enterAlone(helper, Level.SUITE) || !announce(suite, helper)) {
        return false;
      }
    }
    return true;
  }

  private static boolean marksTheStart(List<Wired> helpers, boolean onlyShared) {
    for (Wired helper : helpers) {
      if ((helper.shared() || !onlyShared) && Level.EACH_SUITE.concerns(helper.helper())) {
        return true;
      }
    }
    return false;
  }

  private static boolean announce(Hooks suite, Wired helper) {
    return !Level.EACH_SUITE.concerns(helper.helper())
        || suite.enterAlone(helper, Level.EACH_SUITE);
  }
}
