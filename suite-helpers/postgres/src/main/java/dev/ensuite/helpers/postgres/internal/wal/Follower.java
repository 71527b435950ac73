package dev.ensuite.helpers.postgres.internal.wal;

import dev.ensuite.helpers.postgres.internal.sql.Sql;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Follows the log for one database, from one look at it to the next. */
public final class Follower {
  private static final String DATABASE =
      "SELECT oid FROM pg_database WHERE datname = current_database()";
  private static final String HAS_WRITERS =
      "SELECT EXISTS (SELECT FROM pg_stat_activity WHERE datname = current_database() AND"
          + " backend_xid IS NOT NULL UNION ALL SELECT FROM pg_prepared_xacts WHERE database ="
          + " current_database())";

  private final Wal wal;
  private volatile @Nullable Inbox inbox;
  // Whether every write that the inbox has missed had ended before the latest look began.
  private boolean complete;
  // Whether, besides, such a look has been dealt with.
  private boolean trusted;
  private int own;

  public Follower(Wal wal) {
    this.wal = wal;
  }

  /**
   * Begins a transaction with the statements given. Returns the pages in which it may see something
   * new, each as its file's number above its block's, or null if they could be anywhere.
   */
  public @Nullable Set<Long> begin(Connection control, String first) throws SQLException {
    if (!wal.isReadable()) {
      Sql.run(control, "BEGIN; " + first);
      return null;
    }
    Inbox open = inbox;
    if (open == null) {
      trusted = false;
      open = wal.open((int) Long.parseLong(Sql.value(control, DATABASE)), moment(control, ""));
      inbox = open;
    }
    complete = trusted || Sql.value(control, HAS_WRITERS).equals("f");
    Set<Long> pages = wal.pagesAt(open, moment(control, "BEGIN; " + first), own);
    own = 0;
    if (pages == null) {
      close();
    }
    return trusted ? pages : null;
  }

  private static Moment moment(Connection control, String first) throws SQLException {
    return Sql.repeated(control, first + Moment.QUERY, Moment::read).get(0);
  }

  /** All that the look saw is known now, and so is what its transaction wrote, if that is not 0. */
  public void dealtWith(long transaction) {
    Inbox open = inbox;
    if (open != null) {
      wal.dealtWith(open);
      trusted = complete;
      own = (int) transaction;
    }
  }

  /** It can begin again later. Safe on any thread. */
  public void close() {
    Inbox open = inbox;
    inbox = null;
    if (open != null) {
      wal.close(open);
    }
  }
}
