package dev.ensuite.internal.scope;

/** Unwinds user code after a failure that its scope has already recorded. */
final class ScopeExit extends RuntimeException {
  final transient Scope scope;
  final Throwable failure;

  ScopeExit(Scope scope, Throwable failure) {
    super("Stopped by a failure of " + scope.describe() + ": " + failure, failure);
    this.scope = scope;
    this.failure = failure;
  }
}
