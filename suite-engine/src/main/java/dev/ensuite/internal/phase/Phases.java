package dev.ensuite.internal.phase;

import dev.ensuite.Action;
import dev.ensuite.internal.context.Bindings;
import dev.ensuite.internal.schedule.Claim;
import dev.ensuite.internal.time.Budget;
import dev.ensuite.internal.time.Strand;
import dev.ensuite.internal.tree.Reporter;
import org.jspecify.annotations.Nullable;

/** What one kind of scope does in each phase. Its {@link Lifecycle} calls these in order. */
public interface Phases {
  default @Nullable Claim claim() {
    return null;
  }

  default @Nullable String reasonNotToStart() {
    return null;
  }

  Reporter reporter();

  /** Takes over from the scope above, as it is at the start, and tells the reporter. */
  void begin();

  /** Returns the context in which user code runs. */
  Bindings bindings();

  /** Calls the before-hooks and the body. Returns whether all of them came back normally. */
  boolean setUpAndRun();

  /** Whether another engine runs the body, so that the lifecycle pauses after the before-hooks. */
  default boolean isHosted() {
    return false;
  }

  /** Runs the children that still wait. After a takeover it is called again. */
  default void runChildren(boolean completed) {}

  Budget budgetForTasks();

  default void beforeTeardown() {}

  /** Returns user code that follows even the last cleanup, if there is any. */
  default @Nullable Action afterTeardown() {
    return null;
  }

  /** Tells the reporter how the scope has ended. Its results are closed. */
  void report();

  /** Follows the end, once the claim is given up. */
  default void afterEnd(Strand on) {}
}
