package dev.ensuite.helpers.postgres.internal.access;

import dev.ensuite.helpers.postgres.internal.session.Session;
import dev.ensuite.helpers.postgres.internal.sql.Waits;
import dev.ensuite.helpers.services.spi.Messages;
import dev.ensuite.helpers.services.spi.Patience;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/**
 * A time in which a database must have no session, as when it is replaced. A connection through a
 * relay then gets a new session that is like its old one, and its client only waits. So it is of no
 * matter whether a pool checks the connections that it lends.
 */
public final class Interlude implements AutoCloseable {
  private final Sessions sessions;
  private final String cause;
  private final Map<Session, Session.Away> away = new LinkedHashMap<>();
  private final Set<String> losses = new TreeSet<>();

  /** {@code cause} starts a warning, as in "the database was replaced". */
  public Interlude(Sessions sessions, String cause) {
    this.sessions = sessions;
    this.cause = cause;
    sessions.admission.lock();
  }

  /** Ends the database's sessions. */
  public void begin() throws SQLException {
    sessions.closeKept();
    Patience.Limit limit = Waits.WORK.start();
    List<Integer> pids = new ArrayList<>();
    for (Session session : sessions.relayed()) {
      int pid = session.link().pid();
      session.leave(limit).ifPresent(left -> away.put(session, left));
      if (away.containsKey(session)) {
        pids.add(pid);
      }
    }
    sessions.terminate(pids);
    List<Integer> others = sessions.list("pid", "true").stream().map(Integer::valueOf).toList();
    if (!others.isEmpty()) {
      sessions.terminate(others);
      losses.add(
          "those were ended that were encrypted, stayed in a transaction, or had a password unknown"
              + " to Ensuite");
    }
  }

  @Override
  public void close() {
    try {
      away.forEach((session, left) -> session.comeBack(left).ifPresent(losses::add));
    } finally {
      sessions.admission.unlock();
    }
    if (!losses.isEmpty()) {
      Messages.warn(
          cause
              + ", and of the connections of outer scopes "
              + String.join("; ", losses)
              + ". A pool must check the connections that it lends.");
      Watches.awaitPools();
    }
  }
}
