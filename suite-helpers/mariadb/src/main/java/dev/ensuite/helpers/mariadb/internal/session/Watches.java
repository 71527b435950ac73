package dev.ensuite.helpers.mariadb.internal.session;

import dev.ensuite.Action;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.mariadb.internal.sql.Waits;
import dev.ensuite.helpers.services.spi.Actions;
import dev.ensuite.helpers.services.spi.Callers;
import dev.ensuite.helpers.services.spi.Isolator;
import dev.ensuite.helpers.services.spi.Messages;
import dev.ensuite.helpers.services.spi.Patience;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Pattern;

/** Takes back what serial scopes leave on the connections of the scopes above them, in one copy. */
public final class Watches {
  public final Callers callers =
      new Callers(
          Pattern.compile(
              "com\\.mysql\\.cj\\.protocol\\.a\\.NativeProtocol\\.sendCommand|org\\.mariadb\\.jdbc\\.client\\.impl\\.StandardClient\\.execute\\w*"));
  final Vocabulary vocabulary;
  final boolean mariaDb;
  private final List<Watch> active = new CopyOnWriteArrayList<>();
  private final Set<String> warned = ConcurrentHashMap.newKeySet();
  private final AtomicBoolean pastTheLog = new AtomicBoolean();

  public Watches(Vocabulary vocabulary, boolean mariaDb) {
    this.vocabulary = vocabulary;
    this.mariaDb = mariaDb;
  }

  void warnOnce(String topic, String sentence) {
    if (warned.add(topic)) {
      Messages.warn(sentence);
    }
  }

  void notePastTheLog() {
    pastTheLog.set(true);
  }

  /**
   * Returns whether a session has gone past the log since the last call. {@code still} says that
   * one may go on.
   */
  public boolean takePastTheLog(boolean still) {
    return pastTheLog.getAndSet(still) || still;
  }

  List<Watch> inside(Object owner) {
    return active.stream()
        .filter(watch -> owner instanceof TestScope outer && !Isolator.isWithin(outer, watch.scope))
        .toList();
  }

  /** Returns what is to run when the scope has ended. */
  public Action begin(TestScope t) {
    Watch watch = new Watch(t);
    active.add(watch);
    return () -> {
      Patience.Limit limit = Waits.STATEMENT.start();
      List<Action> steps = new ArrayList<>();
      watch.found.forEach((session, found) -> steps.add(() -> undo(t, session, found, limit)));
      steps.add(() -> active.remove(watch));
      Actions.all(steps);
    };
  }

  private void undo(TestScope t, Session session, Session.Found found, Patience.Limit limit)
      throws SQLException {
    try {
      for (SessionState.Item item : session.undo(found, limit)) {
        warnOnce(
            item.toString(),
            t + " changed " + item + " on a connection of an outer scope. The change is undone.");
      }
    } catch (SQLException e) {
      if (!"08003".equals(e.getSQLState())) { // or the session has ended, and its state with it
        session.link.close();
        throw new SQLException(
            t
                + " left session state on a connection of an outer scope that cannot be undone: "
                + e.getMessage()
                + ". The connection has been ended. Undo this in the test, or use a connection of"
                + " the test's own.",
            e);
      }
    }
  }
}
