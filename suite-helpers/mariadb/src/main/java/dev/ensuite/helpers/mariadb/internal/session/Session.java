package dev.ensuite.helpers.mariadb.internal.session;

import dev.ensuite.helpers.mariadb.internal.sql.Waits;
import dev.ensuite.helpers.services.spi.Callers;
import dev.ensuite.helpers.services.spi.Messages;
import dev.ensuite.helpers.services.spi.Patience;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One connection that may outlive a test. Its state is known before a test's first statement on it,
 * and is put back when the test ends. What prepares a new connection is never a test's.
 */
public final class Session implements Link.Observer {
  private static final int MOST_SET_UP_STATEMENTS = 16;
  private static final Pattern PAST_THE_LOG =
      Pattern.compile("(?i)sql_log_bin\\W*=|reset\\s+(master|binary)");
  private static final Pattern TABLE_LOCKS =
      Pattern.compile(
          "(?is)(?:^|;)\\s*(?:(un)?lock\\s+tables?\\b|flush\\b.*\\b(?:read\\s+lock|export))");
  private static final Pattern PREPARES =
      Pattern.compile("(?is)\\s*(/\\*.*?\\*/)?\\s*($|(set|show|use)\\b|select\\s+(1\\s*$|@@))");

  /** What a test has found in the session. */
  record Found(SessionState state, boolean mayHoldUnnamedLock) {}

  final Link link;
  private final Watches watches;
  private volatile @Nullable Object owner;

  // Guarded by holding the link.
  private volatile @Nullable Found known;
  private int statements;
  private boolean atWork;
  private boolean tablesLocked;
  private boolean mayHoldUnnamedLock;

  private volatile boolean pastTheLog;

  Session(Link link, Watches watches, @Nullable Object owner) {
    this.link = link;
    this.watches = watches;
    this.owner = owner;
  }

  public String id() {
    return link.id();
  }

  public void handTo(Object next) {
    owner = next;
  }

  @Override
  public void loseSight() {
    pastTheLog = true;
    watches.notePastTheLog();
  }

  /** Whether it may write without the binary log's knowing. */
  public boolean isPastTheLog() {
    return pastTheLog;
  }

  @Override
  public void hear(String sql) {
    Object own = owner;
    if (own == null) {
      return;
    }
    watches.callers.note(sql);
    boolean leaves = watches.vocabulary.hear(sql);
    boolean prepares = !atWork && PREPARES.matcher(sql).lookingAt();
    List<Watch> uninformed = new ArrayList<>(watches.inside(own));
    uninformed.removeIf(watch -> watch.found.containsKey(this));
    if (!uninformed.isEmpty() && !isSetUp(sql, leaves, prepares)) {
      inform(uninformed);
    }
    atWork |= !prepares;
    statements = Math.min(statements + 1, MOST_SET_UP_STATEMENTS);
    Found was = known;
    if (leaves || watches.vocabulary.indirect || (was != null && was.state.hasTemporaryTables())) {
      known = null;
      mayHoldUnnamedLock |= Vocabulary.takesUnnamedLock(sql);
      TABLE_LOCKS.matcher(sql).results().forEach(lock -> tablesLocked = lock.group(1) == null);
    }
    if ((leaves || sql.regionMatches(true, 0, "RESET", 0, 5)) && PAST_THE_LOG.matcher(sql).find()) {
      loseSight();
    }
  }

  private void inform(List<Watch> uninformed) {
    statements = MOST_SET_UP_STATEMENTS;
    try {
      Found found = known;
      if (found == null) {
        found = new Found(read(), mayHoldUnnamedLock);
        found.state.save(link);
        known = found;
      }
      for (Watch watch : uninformed) {
        watch.found.put(this, found);
      }
    } catch (SQLException unreadable) {
      // Its next statement gets another try.
      if (!link.isClosed()) {
        watches.warnOnce(
            "unreadable",
            "a session of an outer scope cannot be read, so what a test leaves there may stay: "
                + unreadable.getMessage());
      }
    }
  }

  private boolean isSetUp(String sql, boolean leaves, boolean prepares) {
    if (statements >= MOST_SET_UP_STATEMENTS || (!leaves && !prepares)) {
      return false;
    } else if (!leaves || watches.vocabulary.setUp.contains(sql)) {
      return true;
    }
    // The sender waits until this returns, and other threads move on.
    Map<Long, Callers.Kind> senders = watches.callers.waiting();
    Patience.Limit limit = Waits.SENDER.start();
    while (Set.copyOf(senders.values()).size() > 1 && limit.pause()) {
      senders.entrySet().retainAll(watches.callers.waiting().entrySet());
    }
    Set<Callers.Kind> kinds = Set.copyOf(senders.values());
    if (kinds.equals(Set.of(Callers.Kind.SET_UP))) {
      Vocabulary.add(watches.vocabulary.setUp, sql);
    }
    return kinds.contains(Callers.Kind.SET_UP) || (prepares && !kinds.contains(Callers.Kind.USER));
  }

  private SessionState read() throws SQLException {
    return SessionState.read(link, watches.vocabulary, watches.mariaDb, tablesLocked);
  }

  /**
   * Rolls back the session's transaction, unless it is busy, or its client goes on as if in a
   * transaction that has {@code written}. Returns whether it has.
   */
  public boolean rollBack(boolean written) {
    if (!link.tryHold()) {
      return false;
    }
    try {
      if (written && link.ask("SELECT @@autocommit LIMIT 1").get(0).get(0).equals("0")) {
        return false;
      }
      link.ask("ROLLBACK");
      return true;
    } catch (SQLException e) {
      return false;
    } finally {
      link.release();
    }
  }

  /** Puts the session back as a scope found it, and returns what that has changed. */
  @SuppressWarnings("ReferenceEquality") // the same one, as nothing has been heard since
  List<SessionState.Item> undo(Found found, Patience.Limit limit) throws SQLException {
    while (known != found && !link.isClosed()) {
      if (link.tryHold()) {
        try {
          return undo(found);
        } finally {
          link.release();
        }
      } else if (!limit.pause()) {
        known = found; // the end of the next scope that uses it tries again
        Messages.warn(
            Waits.STATEMENT.ranOut(
                "what a test may have left on a connection of an outer scope stays for now, as a"
                    + " statement there has not ended"));
      }
    }
    return List.of();
  }

  private List<SessionState.Item> undo(Found found) throws SQLException {
    SessionState left = read();
    List<SessionState.Item> changes = left.changesSince(found.state);
    for (SessionState.Item item : changes) {
      try {
        found.state.restore(link, item, watches.mariaDb);
      } catch (SQLException e) {
        throw new SQLException(item + ": " + e.getMessage(), e.getSQLState(), e);
      }
      tablesLocked &= item.kind() != SessionState.Kind.TABLE_LOCKS;
    }
    // No server lists a session's locks, so those that should stay are taken again.
    List<String> kept = found.state.locks().stream().filter(left.locks()::contains).toList();
    if (!found.mayHoldUnnamedLock && (kept.isEmpty() || mayHoldUnnamedLock)) {
      link.ask(
          "DO RELEASE_ALL_LOCKS()"
              + kept.stream()
                  .map(name -> ", GET_LOCK(" + name + ", 0)")
                  .collect(Collectors.joining()));
      mayHoldUnnamedLock = false;
    }
    known = found;
    return changes;
  }
}
