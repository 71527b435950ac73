package dev.ensuite.helpers.postgres.internal.session;

import dev.ensuite.helpers.postgres.internal.relay.Link;
import dev.ensuite.helpers.postgres.internal.sql.Waits;
import dev.ensuite.helpers.services.spi.Callers;
import dev.ensuite.helpers.services.spi.Patience;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;

/** What the stacks of this JVM's threads say of a statement for PostgreSQL. */
public final class Senders {
  private static final Callers SENDING = inDriver("execute");
  private static final Callers READING = inDriver("receiveParameterStatus");
  private static final Callers HI_LO =
      new Callers(Pattern.compile("org\\.hibernate\\.id\\..*HiLo.*"));

  private Senders() {}

  public static Callers inDriver(String method) {
    return new Callers(
        Pattern.compile(Pattern.quote("org.postgresql.core.v3.QueryExecutorImpl." + method)));
  }

  /** Returns whether an object mapper has called. */
  public static boolean isMapper() {
    return StackWalker.getInstance()
        .walk(
            frames ->
                frames
                    .limit(20)
                    .map(StackWalker.StackFrame::getClassName)
                    .anyMatch(
                        type ->
                            type.startsWith("org.hibernate.")
                                || type.startsWith("org.eclipse.persistence.")));
  }

  /** Returns whether one of Hibernate's hi/lo generators is at work. */
  static boolean isHiLo() {
    return !HI_LO.waiting().isEmpty();
  }

  /** Returns who has sent the statement that the link is holding. */
  static Callers.Kind ofHeldStatement(Link link) {
    SortedSet<Callers.Kind> senders = new TreeSet<>(SENDING.waiting().values());
    if (senders.size() > 1) {
      // One link at a time makes its client stop at a place where no other thread waits.
      synchronized (Senders.class) {
        // On a busy machine, the client of the link before may not have moved on yet.
        Patience.Limit limit = Waits.SENDER.start();
        boolean waits = true;
        while (waits && !READING.waiting().isEmpty()) {
          waits = limit.pause();
        }
        link.whileClientReadsStatus(() -> keepReader(senders));
      }
    }
    return senders.isEmpty() ? Callers.Kind.OTHER : senders.first();
  }

  private static void keepReader(SortedSet<Callers.Kind> senders) {
    Patience.Limit limit = Waits.SENDER.start();
    Set<Callers.Kind> former = Set.of();
    do {
      Set<Callers.Kind> readers = Set.copyOf(READING.waiting().values());
      if (readers.size() == 1 && readers.equals(former) && senders.containsAll(readers)) {
        senders.retainAll(readers);
        return;
      }
      former = readers; // a thread that reads a whole status is gone by the next look
    } while (limit.pause());
  }
}
