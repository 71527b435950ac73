package dev.ensuite.helpers.postgres.internal.session;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * Tells who sends a statement, from the stacks of the threads that wait in the driver. On the wire,
 * a pool's initial SQL on a new connection looks just like a test's first statement on it.
 */
public final class Senders {
  private static final Pattern POOL =
      Pattern.compile(
          "com\\.zaxxer\\.hikari\\.|org\\.apache\\.(commons\\.dbcp|tomcat\\.(jdbc|dbcp))|com\\.mchange\\."
              + "|io\\.agroal\\.|com\\.alibaba\\.druid\\.|org\\.vibur\\.|oracle\\.ucp\\.|com\\.atomikos\\."
              + "|org\\.hibernate\\.engine\\.jdbc\\.connections\\.");
  private static final Pattern MAKES_CONNECTION =
      Pattern.compile("(new|create|setup|initialize)\\w*Connection|makeObject|acquireResource");

  private static final long PATIENCE_NANOS = TimeUnit.MILLISECONDS.toNanos(250);

  /** Who is waiting for the server. In doubt it is the earlier, whose state is kept. */
  enum Sender {
    /** The driver or a pool, as it prepares a new connection. */
    SET_UP,
    /** A thread of the application with a connection of its own, or another process. */
    OTHER,
    /** A test, or code that has borrowed a pool's connection. */
    USER
  }

  private Senders() {}

  /** Returns whether a connection pool has called. */
  public static boolean isPool() {
    return isCalledBy(type -> POOL.matcher(type).lookingAt());
  }

  /** Returns whether an object mapper has called. */
  public static boolean isMapper() {
    return isCalledBy(
        type -> type.startsWith("org.hibernate.") || type.startsWith("org.eclipse.persistence."));
  }

  private static boolean isCalledBy(Predicate<String> type) {
    return StackWalker.getInstance()
        .walk(frames -> frames.limit(20).map(StackWalker.StackFrame::getClassName).anyMatch(type));
  }

  /**
   * Returns who has sent a statement that a relay is holding. Its thread goes on waiting while
   * others come and go. {@code preparesOthers} says that other new connections have had the same.
   */
  static Sender ofHeldStatement(boolean preparesOthers) {
    long deadline = System.nanoTime() + PATIENCE_NANOS;
    Map<Thread, Sender> waiting = waiting();
    while (Set.copyOf(waiting.values()).size() > 1
        && !(preparesOthers && waiting.containsValue(Sender.SET_UP))
        && System.nanoTime() - deadline < 0) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1));
      waiting.entrySet().retainAll(waiting().entrySet());
    }
    return waiting.values().stream().min(Comparator.naturalOrder()).orElse(Sender.OTHER);
  }

  private static Map<Thread, Sender> waiting() {
    Map<Thread, Sender> waiting = new HashMap<>();
    Thread.getAllStackTraces()
        .forEach(
            (thread, stack) -> {
              if (has(stack, Senders::awaitsServer)) {
                waiting.put(thread, of(stack));
              }
            });
    return waiting;
  }

  private static boolean awaitsServer(StackTraceElement frame) {
    return frame.getClassName().equals("org.postgresql.core.v3.QueryExecutorImpl")
        && frame.getMethodName().equals("execute");
  }

  private static Sender of(StackTraceElement[] stack) {
    if (has(stack, Senders::setsUp)) {
      return Sender.SET_UP;
    }
    return has(
            stack,
            frame ->
                POOL.matcher(frame.getClassName()).lookingAt()
                    || frame.getClassName().startsWith("dev.ensuite.internal."))
        ? Sender.USER
        : Sender.OTHER;
  }

  private static boolean setsUp(StackTraceElement frame) {
    return frame.getClassName().equals("org.postgresql.Driver")
        || (POOL.matcher(frame.getClassName()).lookingAt()
            && MAKES_CONNECTION.matcher(frame.getMethodName()).matches());
  }

  private static boolean has(StackTraceElement[] stack, Predicate<StackTraceElement> frame) {
    return Arrays.stream(stack).anyMatch(frame);
  }
}
