package dev.ensuite.helpers.sandbox;

import dev.ensuite.Action;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;

/** Stops a lane's {@link Restartable} parts round each change of their services' state. */
final class Restarts {
  private static final long LOOK_MILLIS = 5;

  // All guarded by this.
  private final List<Restartable> parts = new ArrayList<>();
  private final Set<Restartable> stopped = new LinkedHashSet<>();
  private final Map<Work, Map<Restartable, List<Long>>> marks = new WeakHashMap<>();
  private final Map<Restartable, Long> starts = new HashMap<>();

  synchronized void add(Restartable part) {
    parts.add(part);
  }

  /** Their instance has been closed. */
  synchronized void clear() {
    parts.clear();
    stopped.clear();
    starts.clear();
  }

  private List<Long> mark(Restartable part) {
    return List.of(starts.getOrDefault(part, 0L), part.progress());
  }

  private void stop(Restartable part) throws Exception {
    if (!stopped.contains(part) && part.stop()) {
      stopped.add(part);
    }
  }

  /** Comes before the services get a state that the parts have not seen being made. */
  synchronized void stopAll() throws Exception {
    for (Restartable part : parts) {
      stop(part);
    }
  }

  synchronized void startStopped() throws Exception {
    for (Restartable part : List.copyOf(stopped)) {
      stopped.remove(part);
      starts.merge(part, 1L, Long::sum);
      part.start();
    }
  }

  /** The services have the work's starting state. */
  synchronized void begin(Work work) throws Exception {
    if (!parts.isEmpty()) {
      startStopped();
      Map<Restartable, List<Long>> now = new HashMap<>();
      parts.forEach(part -> now.put(part, mark(part)));
      marks.putIfAbsent(work, now);
    }
  }

  /** Comes before the services are restored. Returns whether the work has reached any part. */
  synchronized boolean end(Work work) throws Exception {
    boolean reached = false;
    for (Map.Entry<Restartable, List<Long>> then : marks.getOrDefault(work, Map.of()).entrySet()) {
      Restartable part = then.getKey();
      if (parts.contains(part) && (stopped.contains(part) || !mark(part).equals(then.getValue()))) {
        reached = true;
        stop(part);
      }
    }
    return reached;
  }

  /** Stops any part that is stuck, so that no service waits for it, until the result has run. */
  synchronized Action watch() {
    if (parts.isEmpty()) {
      return () -> {};
    }
    CountDownLatch over = new CountDownLatch(1);
    FutureTask<Object> watching =
        new FutureTask<>(
            () -> {
              do {
                stopStuck();
              } while (!over.await(LOOK_MILLIS, TimeUnit.MILLISECONDS));
              return over;
            });
    Thread thread = new Thread(null, watching, "ensuite-restarts", 0, false);
    thread.setDaemon(true);
    thread.start();
    return () -> {
      over.countDown();
      watching.get();
    };
  }

  private synchronized void stopStuck() throws Exception {
    for (Restartable part : parts) {
      if (part.isStuck() && part.stop()) {
        stopped.add(part);
      }
    }
  }
}
