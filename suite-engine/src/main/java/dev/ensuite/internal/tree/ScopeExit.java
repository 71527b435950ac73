package dev.ensuite.internal.tree;

import dev.ensuite.internal.failure.StandIns;
import dev.ensuite.internal.failure.Untrusted;

/** Unwinds user code after a failure that its scope has already recorded. */
public final class ScopeExit extends RuntimeException {
  final transient Results scope;
  private final Throwable failure;

  ScopeExit(Results scope, Throwable failure) {
    super(
        "Stopped by a failure of " + scope.describe() + ": " + Untrusted.text(failure),
        StandIns.orItself(failure));
    this.scope = scope;
    this.failure = failure;
  }

  public Throwable failure() {
    return failure;
  }
}
