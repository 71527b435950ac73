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
  private @Nullable Deque<Action> first;
  private @Nullable Deque<Action> stack;
  private @Nullable Deque<Action> onFailure;
  private @Nullable AsyncTasks tasks;
  private boolean tasksToAwait;
  private boolean sealed;

  /** Returns false if teardown is over. */
  synchronized boolean push(Action action, Turn turn) {
    if (sealed) {
      return false;
    }
    if (turn == Turn.FIRST) {
      first = first == null ? new ArrayDeque<>(4) : first;
      return first.add(action);
    }
    stack = stack == null ? new ArrayDeque<>(4) : stack;
    return turn == Turn.LAST ? stack.offerLast(action) : stack.offerFirst(action);
  }

  synchronized void onFailure(Action action) {
    onFailure = onFailure == null ? new ArrayDeque<>(4) : onFailure;
    onFailure.add(action);
  }

  synchronized @Nullable Action popOnFailure() {
    return onFailure == null ? null : onFailure.poll();
  }

  synchronized boolean hasEntries() {
    return (first != null && !first.isEmpty()) || (stack != null && !stack.isEmpty());
  }

  synchronized @Nullable Action pop() {
    if (first != null && !first.isEmpty()) {
      return first.poll();
    }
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
