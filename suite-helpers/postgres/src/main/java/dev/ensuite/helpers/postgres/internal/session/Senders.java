package dev.ensuite.helpers.postgres.internal.session;

import dev.ensuite.helpers.postgres.internal.relay.Link;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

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

  private static final long PATIENCE_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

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

  /** Returns whether one of Hibernate's hi/lo generators is at work. */
  static boolean isHiLo() {
    return Thread.getAllStackTraces().values().stream()
        .map(List::of)
        .anyMatch(
            stack ->
                has(
                    stack,
                    frame -> frame.getClassName().matches("org\\.hibernate\\.id\\..*HiLo.*")));
  }

  private static boolean isCalledBy(Predicate<String> type) {
    return StackWalker.getInstance()
        .walk(frames -> frames.limit(20).map(StackWalker.StackFrame::getClassName).anyMatch(type));
  }

  /** Returns who has sent the statement that the link is holding. */
  static Sender ofHeldStatement(Link link) {
    SortedSet<Sender> senders = waitingIn("execute");
    if (senders.size() > 1) {
      // One link at a time makes its client stop at a place where no other thread waits.
      synchronized (Senders.class) {
        link.whileClientReadsStatus(() -> keepReader(senders));
      }
    }
    return senders.isEmpty() ? Sender.OTHER : senders.first();
  }

  private static void keepReader(SortedSet<Sender> senders) {
    long deadline = System.nanoTime() + PATIENCE_NANOS;
    SortedSet<Sender> former = new TreeSet<>();
    while (System.nanoTime() - deadline < 0) {
      SortedSet<Sender> readers = waitingIn("receiveParameterStatus");
      if (readers.size() == 1 && readers.equals(former) && senders.containsAll(readers)) {
        senders.retainAll(readers);
        return;
      }
      former = readers; // a thread that reads a whole status is gone by the next look
      LockSupport.parkNanos(TimeUnit.MICROSECONDS.toNanos(200));
    }
  }

  private static SortedSet<Sender> waitingIn(String method) {
    return Thread.getAllStackTraces().values().stream()
        .map(List::of)
        .filter(stack -> has(stack, frame -> isDrivers(frame, method)))
        .map(Senders::of)
        .collect(Collectors.toCollection(TreeSet::new));
  }

  private static boolean isDrivers(StackTraceElement frame, String method) {
    return frame.getClassName().equals("org.postgresql.core.v3.QueryExecutorImpl")
        && frame.getMethodName().equals(method);
  }

  private static Sender of(List<StackTraceElement> stack) {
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

  private static boolean has(List<StackTraceElement> stack, Predicate<StackTraceElement> frame) {
    return stack.stream().anyMatch(frame);
  }
}
