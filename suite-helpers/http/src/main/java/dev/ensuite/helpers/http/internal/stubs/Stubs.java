package dev.ensuite.helpers.http.internal.stubs;

import dev.ensuite.helpers.http.internal.message.Answerer;
import dev.ensuite.helpers.http.internal.message.Request;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The stubs and requests that one scope has added. Guarded by its tree's lock; see {@link Layer}.
 */
public final class Stubs {
  /** Newest first. */
  public final Deque<Stub> routes = new ArrayDeque<>();

  public final Deque<Stub> queue = new ArrayDeque<>();
  final Map<Object, Integer> positions = new HashMap<>();
  public final List<Request> requests = new ArrayList<>();
  public final Deque<Request> untaken = new ArrayDeque<>();
  public @Nullable Answerer fallback;

  /** After a reset, the stubs of outer scopes are out of sight. */
  boolean hidesOuter;

  public void reset() {
    routes.clear();
    queue.clear();
    positions.clear();
    requests.clear();
    untaken.clear();
    fallback = null;
    hidesOuter = true;
  }

  /** What a step does when it ends. */
  void handTo(Stubs group) {
    if (hidesOuter) {
      group.reset();
    }
    routes.descendingIterator().forEachRemaining(group.routes::push);
    group.queue.addAll(queue);
    queue.clear();
    group.positions.putAll(positions);
    group.requests.addAll(requests);
    group.untaken.addAll(untaken);
    group.fallback = fallback == null ? group.fallback : fallback;
  }
}
