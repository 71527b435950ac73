package dev.ensuite.internal.time;

import dev.ensuite.internal.failure.Untrusted;
import dev.ensuite.internal.tree.ScopeNode;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Whether a run goes on. Safe on any thread. */
public final class Stop {
  private final ScopeNode run;
  private volatile @Nullable BooleanSupplier cancelled;
  private volatile @Nullable String abortReason;

  public Stop(ScopeNode run) {
    this.run = run;
  }

  public void cancelWhen(BooleanSupplier isCancelled) {
    cancelled = isCancelled;
  }

  /** Interrupts what runs and starts nothing more. Teardown still happens. */
  public void abort(String reason) {
    abortReason = reason;
  }

  public @Nullable String abortReason() {
    return abortReason;
  }

  /** Why nothing more may start, if that is so. */
  public @Nullable String reason() {
    if (abortReason != null) {
      return abortReason;
    }
    if (run.settings().failFast && run.results().failed()) {
      return "an earlier test failed, and ensuite.failfast is on";
    }
    BooleanSupplier token = cancelled;
    return token != null && token.getAsBoolean() ? "the run was cancelled" : null;
  }

  /** Fails the run for a fault of the engine or of a tool, after which no result can be trusted. */
  void fault(Throwable fault) {
    run.fail(
        new IllegalStateException(
            "Ensuite failed while it ran or reported a test: " + Untrusted.text(fault), fault));
  }
}
