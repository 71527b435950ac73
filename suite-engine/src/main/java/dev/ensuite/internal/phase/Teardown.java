package dev.ensuite.internal.phase;

import dev.ensuite.Action;
import dev.ensuite.internal.tree.ScopeNode;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** A scope's after-hooks and cleanups, and whether it still takes any. Safe on any thread. */
final class Teardown {
  // All guarded by this.
  private @Nullable Deque<Action> stack;
  private @Nullable Deque<Action> onFailure;
  private @Nullable AsyncTasks tasks;
  private boolean tasksToAwait;
  private boolean sealed;

  /** Returns false if teardown is over. */
  synchronized boolean push(Action action, boolean last) {
    if (!sealed) {
      stack = stack == null ? new ArrayDeque<>(4) : stack;
      if (last) {
        stack.addLast(action);
      } else {
        stack.push(action);
      }
    }
    return !sealed;
  }

  synchronized void onFailure(Action action) {
    onFailure = onFailure == null ? new ArrayDeque<>(4) : onFailure;
    onFailure.add(action);
  }

  synchronized @Nullable Action popOnFailure() {
    return onFailure == null ? null : onFailure.poll();
  }

  synchronized boolean hasEntries() {
    return stack != null && !stack.isEmpty();
  }

  synchronized @Nullable Action pop() {
    return stack == null ? null : stack.poll();
  }

  /** Returns null if teardown is over. */
  synchronized <V extends @Nullable Object> @Nullable Future<V> start(
      ScopeNode scope, Callable<V> task) {
    if (sealed) {
      return null;
    }
    tasks = tasks == null ? new AsyncTasks(scope) : tasks;
    tasksToAwait = true;
    return tasks.start(task);
  }

  synchronized @Nullable AsyncTasks tasks() {
    return tasks;
  }

  /** Returns the tasks if they are to be awaited, and only once: the wait may be abandoned. */
  synchronized @Nullable AsyncTasks takeTasks() {
    boolean any = tasksToAwait;
    tasksToAwait = false;
    return any ? tasks : null;
  }

  synchronized void awaitTasksAgain() {
    tasksToAwait = true;
  }

  /** Takes nothing more, and returns true, if nothing is left to do. */
  synchronized boolean sealIfDone() {
    sealed = !hasEntries() && !tasksToAwait;
    return sealed;
  }
}
