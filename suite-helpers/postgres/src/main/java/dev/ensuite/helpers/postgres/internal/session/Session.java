package dev.ensuite.helpers.postgres.internal.session;

import dev.ensuite.helpers.postgres.internal.relay.Link;
import dev.ensuite.helpers.postgres.internal.sql.Waits;
import dev.ensuite.helpers.services.spi.Callers;
import dev.ensuite.helpers.services.spi.Messages;
import dev.ensuite.helpers.services.spi.Patience;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One connection that may outlive a test. Its state is read just before a test's first statement on
 * it, and put back when the test ends. What prepares a new connection is never a test's.
 */
public final class Session implements Link.Observer {
  /** The scope that the connection belongs to. */
  public interface Owner {
    /** The scopes below the owner that are running in its database. */
    List<Watch> watches();

    void noteStatement(String sql);

    void noteTakesIds();
  }

  private static final int MAX_SET_UP_STATEMENTS = 16;

  private static final int HEAD = 200;
  private static final Pattern PREPARES =
      Pattern.compile(
          "(?i)\\s*($|(set|show|listen)\\s|select\\s+(pg_catalog\\.)?(set_config|pg_(try_)?advisory_lock))");

  private final Link link;
  private final Vocabulary vocabulary;
  private volatile @Nullable Owner owner;

  // Guarded by holding the link, or written before the client has the connection.
  private volatile @Nullable SessionState known = SessionState.NEW;
  private volatile boolean mayBePooled = true;
  private volatile boolean atWork;
  private volatile int statements;
  private volatile long handedAt = System.nanoTime();
  private boolean callsSetConfig;

  public Session(Link link, Vocabulary vocabulary, @Nullable Owner owner) {
    this.link = link;
    this.vocabulary = vocabulary;
    this.owner = owner;
  }

  public Link link() {
    return link;
  }

  /** Hands a connection that is as good as new to an owner, or with null takes it back. */
  public void handTo(@Nullable Owner next, boolean toPool) {
    Owner former = owner;
    if (former != null) {
      former.watches().forEach(watch -> watch.found.remove(this));
    }
    owner = next;
    known = SessionState.NEW;
    mayBePooled = toPool;
    atWork = false;
    statements = 0;
    handedAt = System.nanoTime();
  }

  @Override
  public void hear(String text, boolean values) {
    Owner own = owner;
    if (own == null || (values && !callsSetConfig)) {
      return;
    }
    if (values) {
      vocabulary.hearValues(text);
      return;
    }
    Vocabulary.Traits traits = vocabulary.hear(text);
    callsSetConfig |= traits.callsSetConfig();
    if (traits.takesIds()) {
      own.noteTakesIds();
    }
  }

  @Override
  @SuppressWarnings("NonAtomicVolatileUpdate") // only the link's thread counts
  public void begin(String sql) {
    Owner own = owner;
    if (own == null) {
      return;
    }
    own.noteStatement(sql);
    boolean prepares =
        !atWork && PREPARES.matcher(sql.substring(0, Math.min(sql.length(), HEAD))).lookingAt();
    atWork = !prepares;
    List<Watch> uninformed = new ArrayList<>(own.watches());
    uninformed.removeIf(watch -> watch.found.containsKey(this));
    if (!uninformed.isEmpty() && !isSetUp(prepares, uninformed.get(0))) {
      atWork = true;
      statements = MAX_SET_UP_STATEMENTS;
      try {
        SessionState cached = known;
        SessionState state = cached == null ? read() : cached;
        uninformed.forEach(watch -> watch.found.put(this, state));
      } catch (SQLException failedTransaction) {
        // It takes no statement but its end, and the next one gets another try.
      }
    }
    statements = Math.min(statements + 1, MAX_SET_UP_STATEMENTS);
    known = null;
  }

  private boolean isSetUp(boolean prepares, Watch watch) {
    long born = Math.max(link.loggedInAt() - handedAt, 0) + handedAt;
    boolean ownSetUp = prepares && watch.began - born < Waits.NEW.duration().toNanos();
    if (statements >= MAX_SET_UP_STATEMENTS || (!ownSetUp && !mayBePooled)) {
      return false;
    }
    Callers.Kind sender = Senders.ofHeldStatement(link);
    return sender == Callers.Kind.SET_UP || (ownSetUp && sender == Callers.Kind.OTHER);
  }

  private SessionState read() throws SQLException {
    return SessionState.read(link, vocabulary.settings());
  }

  /**
   * Puts the session back as the scope found it, and returns what that has changed. It waits up to
   * the limit for work in progress.
   *
   * @param extra statements to run in any case
   * @throws SQLException if something stays
   */
  public List<String> undo(Watch watch, Patience.Limit limit, List<String> extra)
      throws SQLException {
    SessionState found = watch.found.get(this);
    while (found != null && link.status() != Link.Status.CLOSED) {
      boolean lastTry = limit.isOver();
      if (link.tryHold()) {
        try {
          Link.Status status = link.status();
          if (status == Link.Status.IDLE) {
            return undo(found, extra);
          } else if (status == Link.Status.IN_TRANSACTION && isUnchanged(found, lastTry)) {
            break;
          }
        } finally {
          link.release();
        }
      }
      if (lastTry) {
        known = found; // the end of the next scope that uses it tries again
        Messages.warn(
            Waits.WORK.ranOut(
                "what "
                    + watch.scope
                    + " may have left on a connection of an outer scope stays for now, as its work"
                    + " has not ended"));
        break;
      }
      limit.pause();
    }
    return List.of();
  }

  /** Nothing is undone inside a transaction, whose rollback would bring it back. */
  private boolean isUnchanged(SessionState found, boolean lastTry) throws SQLException {
    List<SessionState.Item> changes = read().changesSince(found);
    if (lastTry && !changes.isEmpty()) {
      throw new SQLException(changes + ", in a transaction that is still open");
    }
    return changes.isEmpty();
  }

  private List<String> undo(SessionState found, List<String> extra) throws SQLException {
    SessionState left = read();
    List<String> statements = new ArrayList<>(left.wayBackTo(found));
    boolean changed = !statements.isEmpty();
    statements.addAll(extra);
    try {
      for (String statement : statements) {
        link.ask(statement); // each in its own transaction, which an earlier one may make writable
      }
    } catch (SQLException e) {
      throw new SQLException(left.changesSince(found) + ": " + e.getMessage(), e.getSQLState(), e);
    }
    SessionState now = changed ? read() : left;
    List<SessionState.Item> stays = now.certainChangesSince(found);
    if (!stays.isEmpty()) {
      throw new SQLException(stays.toString());
    }
    known = now;
    return left.differences(now).stream().map(Object::toString).toList();
  }

  /** A session that has been ended, while its client is kept waiting. */
  public static final class Away {
    private final SessionState state;

    private Away(SessionState state) {
      this.state = state;
    }
  }

  /** Ends the session as soon as it is idle, if another can take its place. */
  public Optional<Away> leave(Patience.Limit limit) {
    do {
      if (link.tryHold()) {
        try {
          if (link.status() == Link.Status.IDLE && link.canLeave()) {
            Away away = new Away(read());
            link.leave();
            return Optional.of(away);
          }
        } catch (SQLException e) {
          link.close();
        }
        link.release();
      }
    } while (link.status() != Link.Status.CLOSED && link.canLeave() && limit.pause());
    return Optional.empty();
  }

  /** Gives the client a session like the one that it had, and names anything that this lacks. */
  public Optional<String> comeBack(Away away) {
    try {
      link.logInAgain();
      for (String statement : read().wayToAnother(away.state)) {
        link.ask(statement);
      }
      link.prepareAgain();
      known = null;
      return away.state.hasObjects()
          ? Optional.of("some lost their temporary objects or cursors")
          : Optional.empty();
    } catch (IOException | SQLException e) {
      boolean clientHasGone = link.status() == Link.Status.CLOSED;
      link.close();
      return clientHasGone
          ? Optional.empty()
          : Optional.of("one was ended (" + e.getMessage() + ")");
    } finally {
      link.release();
    }
  }
}
