package dev.ensuite.helpers.services.spi;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * Tells who has sent a statement that a relay is holding, from the stacks of the threads that wait
 * in the driver. On the wire, a pool's initial SQL or a scheduler's write looks just like a test's.
 * Safe on any thread.
 */
public final class Callers {
  private static final Pattern POOL =
      Pattern.compile(
          "com\\.zaxxer\\.hikari\\.|org\\.apache\\.(commons\\.dbcp|tomcat\\.(jdbc|dbcp))|com\\.mchange\\."
              + "|io\\.agroal\\.|com\\.alibaba\\.druid\\.|org\\.vibur\\.|oracle\\.ucp\\.|com\\.atomikos\\."
              + "|org\\.hibernate\\.engine\\.jdbc\\.connections\\.");
  private static final Pattern MAKES_CONNECTION =
      Pattern.compile(
          ".*\\.((new|create|setup|initialize)\\w*Connection|makeObject|acquireResource)");
  private static final Pattern DRIVER = Pattern.compile("[\\w.]*Driver\\.(connect|makeConnection)");
  private static final Pattern TIMER =
      Pattern.compile(
          "java\\.util\\.(TimerThread\\.mainLoop|concurrent\\.FutureTask\\.runAndReset)|org\\.quartz\\..*"
              + "|org\\.springframework\\.scheduling\\.(support\\.ScheduledMethod|concurrent\\.Rescheduling)Runnable.*"
              + "|io\\.(quarkus\\.scheduler|micronaut\\.scheduling\\.processor)\\..*");
  private static final Pattern READS =
      Pattern.compile("(?i)\\s*($|(select|set|show|begin|start|commit|rollback)\\b)");

  // A look stops the JVM's threads for a moment.
  private static final int MOST_LOOKS = 200;

  /** Who is waiting for the server. In doubt it is the earlier, whose state is kept. */
  public enum Kind {
    /** The driver or a pool, as it prepares a new connection. */
    SET_UP,
    /** A thread of the application with a connection of its own, or another process. */
    OTHER,
    /** A test, or code that has borrowed a pool's connection. */
    USER
  }

  private final Predicate<String> waits;
  private final AtomicInteger watchers = new AtomicInteger();
  private final AtomicLong byTimers = new AtomicLong();
  private final AtomicLong byOthers = new AtomicLong();
  private final AtomicInteger looksLeft = new AtomicInteger();

  /** {@code waiting} matches the class and method, joined by a dot, in which a sender waits. */
  public Callers(Pattern waiting) {
    this.waits = waiting.asMatchPredicate();
  }

  /** Returns whether a connection pool has called. */
  public static boolean isPool() {
    return StackWalker.getInstance()
        .walk(
            frames ->
                frames.limit(20).anyMatch(frame -> POOL.matcher(frame.getClassName()).lookingAt()));
  }

  /** Returns each waiting thread's kind, by its id. Virtual threads are among them. */
  public Map<Long, Kind> waiting() {
    Map<Long, Kind> kinds = new HashMap<>();
    Stacks.having(waits).forEach((id, stack) -> kinds.put(id, kindOf(stack)));
    return kinds;
  }

  private static Kind kindOf(List<String> stack) {
    List<String> pool = stack.stream().filter(frame -> POOL.matcher(frame).lookingAt()).toList();
    if (stack.stream().anyMatch(DRIVER.asMatchPredicate())
        || pool.stream().anyMatch(MAKES_CONNECTION.asMatchPredicate())) {
      return Kind.SET_UP;
    }
    return !pool.isEmpty()
            || stack.stream().anyMatch(frame -> frame.startsWith("dev.ensuite.internal."))
        ? Kind.USER
        : Kind.OTHER;
  }

  /** Is told of each statement to a copy, while its sender waits. */
  public void note(String sql) {
    if (watchers.get() == 0 || READS.matcher(sql).lookingAt() || looksLeft.get() < 0) {
      return;
    }
    boolean timer =
        Stacks.having(waits).values().stream()
            .flatMap(List::stream)
            .anyMatch(TIMER.asMatchPredicate());
    (timer ? byTimers : byOthers).incrementAndGet();
    looksLeft.updateAndGet(left -> timer ? left - 1 : -1);
  }

  /** Is what {@link Copies#watchWriters} returns, for the copy whose statements this is told of. */
  public BooleanSupplier watchWriters() {
    long timers = byTimers.get();
    long others = byOthers.get();
    looksLeft.set(MOST_LOOKS);
    watchers.incrementAndGet();
    return () -> {
      watchers.decrementAndGet();
      return byTimers.get() > timers && byOthers.get() == others;
    };
  }
}
