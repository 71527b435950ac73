package dev.ensuite.helpers.postgres.internal.wal;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One server's log. It is read once for all its databases. Safe on any thread. */
public final class Wal {
  /** Stands for any page of the catalogs that all databases share. */
  public static final long SHARED = 0;

  /** A private server keeps this much of its log. To catch up on more is slower than a scan. */
  public static final int KEPT_MB = 64;

  private static final int FETCHED_MB = 8;

  private static final String FACTS =
      "SELECT unnest(ARRAY[left(pg_walfile_name(pg_current_wal_lsn()), 8),"
          + " pg_size_bytes(current_setting('wal_segment_size'))::text,"
          + " current_setting('wal_block_size')])";

  /** Runs a statement outside the tests' databases, and returns its first column. */
  @FunctionalInterface
  public interface Admin {
    List<String> list(String sql) throws SQLException;
  }

  private final Admin admin;
  private final int version;
  private volatile @Nullable Segments segments;

  // Guarded by this.
  private final Map<Integer, Inbox> inboxes = new HashMap<>();
  private long position;

  /** {@code data} is the server's folder, if we can read it. */
  public Wal(Admin admin, int version, @Nullable Path data) {
    this.admin = admin;
    this.version = version;
    try {
      List<String> facts = admin.list(FACTS);
      if (version <= Records.NEWEST_KNOWN && facts.get(2).equals("8192")) {
        segments = new Segments(facts.get(0), Long.parseLong(facts.get(1)), data, admin);
      }
    } catch (SQLException noLogOfItsOwn) {
      // Its databases are scanned.
    }
  }

  boolean isReadable() {
    return segments != null;
  }

  /** From now on, every database is scanned. */
  public void giveUp() {
    segments = null;
  }

  /** Starts to collect a database's pages, from the moment on at the latest. */
  Inbox open(int database, Moment moment) throws SQLException {
    catchUp(moment);
    Inbox inbox = new Inbox();
    synchronized (this) {
      Inbox earlier = inboxes.put(database, inbox);
      if (earlier != null) {
        earlier.lose();
      }
    }
    return inbox;
  }

  synchronized void close(Inbox inbox) {
    inbox.lose();
    inboxes.values().remove(inbox);
  }

  @Nullable Set<Long> pagesAt(Inbox inbox, Moment moment, int but) throws SQLException {
    catchUp(moment);
    synchronized (this) {
      return inbox.pagesAt(moment, but);
    }
  }

  synchronized void dealtWith(Inbox inbox) {
    inbox.dealtWith();
  }

  /** Makes the next look at each database a scan. */
  public synchronized void forget() {
    inboxes.values().forEach(Inbox::lose);
    inboxes.clear();
  }

  private void catchUp(Moment moment) throws SQLException {
    if (moment.written() < moment.logged()) {
      // Only a commit that has logged something waits until the log is in its files.
      admin.list("SELECT pg_logical_emit_message(true, 'ensuite', '')");
    }
    readTo(moment.logged());
  }

  private synchronized void readTo(long end) {
    Segments files = segments;
    if (files == null || end - position > (files.data() == null ? FETCHED_MB : KEPT_MB) << 20) {
      forget();
    } else if (end > position && !inboxes.isEmpty()) {
      try {
        new Records(files, version, position, end).read(new Sorter());
      } catch (IOException | RuntimeException unreadable) {
        forget();
      }
    }
    position = Math.max(position, end);
  }

  private final class Sorter implements Records.Listener {
    @Override
    public void wrote(int transaction, int database, int file, int block) {
      Inbox inbox = inboxes.get(database);
      if (inbox != null) {
        inbox.add(transaction, (long) file << 32 | block);
      } else if (database == 0) {
        inboxes.values().forEach(each -> each.add(transaction, SHARED));
      }
    }

    @Override
    public void ended(int transaction) {
      for (Inbox inbox : inboxes.values()) {
        inbox.ended(transaction);
      }
    }
  }
}
