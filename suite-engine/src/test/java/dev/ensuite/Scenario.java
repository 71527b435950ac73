package dev.ensuite;

import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * One seeded run of the model test: it decides what each hook, body and cleanup does, and keeps its
 * own books of what happened. A decision depends on the seed and the place alone, not on timing.
 */
final class Scenario {
  static final List<String> KINDS =
      List.of(
          "throw",
          "error",
          "fatal",
          "swallowed fatal",
          "skip",
          "unreadable",
          "thread",
          "assumption",
          "hang");

  static volatile Scenario current;

  /** What the model saw of one scope. */
  static final class Books {
    final List<String> pushed = new ArrayList<>();
    final List<String> popped = new ArrayList<>();
    final Set<Thread> threads = new HashSet<>();
    final AtomicInteger tasks = new AtomicInteger();
    boolean setUpThrew;
    boolean tearingDown;
  }

  final long seed;
  final int cap;
  final Map<String, Books> books = new ConcurrentHashMap<>();
  final List<String> injected = new CopyOnWriteArrayList<>();
  final List<String> violations = new CopyOnWriteArrayList<>();
  final Set<String> kindsUsed = ConcurrentHashMap.newKeySet();
  final Map<String, List<String>> statsSeen = new ConcurrentHashMap<>();

  private final double faultRate;
  private final AtomicInteger bodies = new AtomicInteger();
  // Guarded by this: the open tests and suites with their locks, and whether a test is exclusive.
  private final Map<String, List<String>> holders = new HashMap<>();
  private String exclusive;

  Scenario(long seed, int cap) {
    this.seed = seed;
    this.cap = cap;
    this.faultRate = new double[] {0, 0.01, 0.04, 0.15}[random("rate").nextInt(4)];
  }

  SplittableRandom random(String place) {
    return new SplittableRandom(new SplittableRandom(seed).nextLong() ^ place.hashCode());
  }

  void expect(boolean holds, String violation) {
    if (!holds) {
      violations.add(violation);
    }
  }

  /** Notes that code of this scope runs now, which no ancestor's teardown may have overtaken. */
  Books visit(TestScope t) {
    Books own = books.computeIfAbsent(t.path(), path -> new Books());
    if (t.parent().isPresent()) {
      own.threads.add(Thread.currentThread());
    }
    for (Optional<TestScope> above = t.parent(); above.isPresent(); above = above.get().parent()) {
      Books theirs = books.get(above.get().path());
      expect(
          theirs == null || !theirs.tearingDown, t + " ran after the teardown of " + above.get());
    }
    return own;
  }

  /** A before-hook or a body: may register a cleanup, start a task and go wrong. */
  void act(TestScope t, String what) throws Exception {
    Books own = visit(t);
    expect(!own.setUpThrew, what + " of " + t + " ran after a failed set-up");
    SplittableRandom random = random(t.path() + what);
    if (random.nextInt(4) == 0) {
      String cleanup = "cleanup of " + what;
      t.cleanup(() -> tearDown(t, cleanup));
      own.pushed.add(cleanup);
    }
    if (random.nextInt(40) == 0 && t.parent().isPresent()) {
      own.tasks.incrementAndGet();
      t.async(
          () -> {
            try {
              fault(t, "task of " + what, false);
            } finally {
              own.tasks.decrementAndGet();
            }
          });
    }
    own.setUpThrew = true;
    fault(t, what, t.path().contains("/timed"));
    own.setUpThrew = false;
  }

  void tearDown(TestScope t, String what) throws Exception {
    Books own = visit(t);
    own.tearingDown = true;
    own.popped.add(what);
    expect(!Thread.currentThread().isInterrupted(), what + " of " + t + " began interrupted");
    expect(own.tasks.get() == 0, what + " of " + t + " did not wait for a task");
    fault(t, what, false);
  }

  void fault(TestScope t, String what, boolean mayHang) throws Exception {
    SplittableRandom random = random("fault " + t.path() + what);
    // A shared helper's failed start is each of its suites' failure, so it has its own test.
    if (random.nextDouble() >= faultRate || (t.parent().isEmpty() && what.startsWith("before"))) {
      return;
    }
    String kind = KINDS.get(random.nextInt(KINDS.size() - (mayHang ? 0 : 1)));
    kindsUsed.add(kind + " in " + what.replaceAll(" .*", ""));
    String id = "<" + t.path() + " " + what + ">";
    switch (kind) {
      case "skip" -> throw t.skip(id);
      case "assumption" -> throw new org.junit.AssumptionViolatedException(id);
      case "hang" -> new CountDownLatch(1).await();
      default -> injected.add(id);
    }
    switch (kind) {
      case "throw" -> throw new IOException(id);
      case "unreadable" -> throw new Unreadable(id);
      case "thread" -> dieOnAThread(id);
      case "error" -> t.error(id);
      case "fatal" -> throw t.fatal(id);
      default -> catchThrowable(() -> t.fatal(id));
    }
  }

  static final class Unreadable extends RuntimeException {
    Unreadable(String id) {
      super(id);
    }

    @Override
    public StackTraceElement[] getStackTrace() {
      return null;
    }
  }

  private static void dieOnAThread(String id) {
    Thread thread =
        new Thread(
            () -> {
              throw new AssertionError(id);
            });
    thread.start();
    while (thread.isAlive()) {
      Thread.yield(); // a join would end at a timeout's interrupt
    }
  }

  void leaf(TestScope t) throws Exception {
    busy(() -> act(t, "body"));
  }

  void group(TestGroup t) throws Exception {
    SplittableRandom random = random("tree " + t.path());
    boolean mayNest = t.path().split("/").length < 5;
    for (int left = 1 + random.nextInt(3); left > 0; left--) {
      busy(Thread::yield);
      String name = "s" + random.nextInt(3);
      switch (random.nextInt(mayNest ? 6 : 4)) {
        case 0 -> t.run(name, this::leaf);
        case 1 -> t.step(name, this::leaf);
        case 2, 3 -> t.parallel(name, this::leaf);
        case 4 -> t.group(name, this::group);
        default -> t.parallelGroup(name, this::group);
      }
      if (random.nextInt(6) == 0) {
        t.join();
      }
    }
    leaf(t);
  }

  private void busy(Action work) throws Exception {
    int running = bodies.incrementAndGet();
    try {
      expect(running <= cap, running + " bodies ran at a cap of " + cap);
      Thread.yield();
      work.run();
    } finally {
      bodies.decrementAndGet();
    }
  }

  /** Called from the first hook of a suite or test. Its last cleanup lets go. */
  synchronized void hold(TestScope t, List<String> locks, boolean isExclusive) {
    String path = t.path();
    expect(exclusive == null, path + " started beside the exclusive " + exclusive);
    holders.forEach(
        (other, held) -> {
          expect(
              path.startsWith(other + "/") || Collections.disjoint(held, locks),
              path + " and " + other + " share a lock");
          expect(
              !isExclusive || !other.contains("/"),
              "the exclusive " + path + " started beside " + other);
        });
    holders.put(path, locks);
    exclusive = isExclusive ? path : exclusive;
    t.cleanup(() -> release(path));
  }

  private synchronized void release(String path) {
    holders.remove(path);
    exclusive = path.equals(exclusive) ? null : exclusive;
  }
}
