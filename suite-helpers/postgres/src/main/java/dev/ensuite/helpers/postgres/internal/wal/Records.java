package dev.ensuite.helpers.postgres.internal.wal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Set;

/**
 * Reads the headers of the log's records, as PostgreSQL 14 to 18 write them on a little-endian
 * machine. The format is in its xlogrecord.h. The extension pg_walinspect is no substitute: the
 * older servers lack it, and it would have to be installed.
 */
final class Records {
  static final int NEWEST_KNOWN = 18;

  /** Stands for the transaction of a write that shows at once, and that no rollback undoes. */
  static final int AT_ONCE = 1;

  private static final int PAGE = 8192;
  private static final int CHUNK = 32 * PAGE;
  private static final int HEADER = 24;
  private static final int MAX_BLOCK_HEADERS = 1024;

  // Kinds of record, and of their operations.
  private static final int TRANSACTION = 1;
  private static final int COMMIT = 0x00;
  private static final int ABORT = 0x20;
  private static final int HEAP = 10;
  private static final int ROW_LOCK = 0x60;
  private static final int SEQUENCE = 15;
  // Whole pages written for safety, and the kinds of index.
  private static final Set<Integer> NO_ROWS = Set.of(0, 11, 12, 13, 14, 16, 17, 20);

  /** Hears what the records say. */
  interface Listener {
    /** The database is 0 for a catalog of the whole server. */
    void wrote(int transaction, int database, int file, int block);

    void ended(int transaction);
  }

  private final Segments segments;
  private final int compressedFlags;
  private final long end;
  private final ByteBuffer head =
      ByteBuffer.allocate(MAX_BLOCK_HEADERS).order(ByteOrder.LITTLE_ENDIAN);
  private long position;
  private byte[] chunk = new byte[0];
  private long chunkStart;

  /** Both positions lie between records. */
  Records(Segments segments, int version, long start, long end) {
    this.segments = segments;
    this.compressedFlags = version == 14 ? 0x02 : 0x1c;
    this.position = start;
    this.end = end;
  }

  /** Throws if any part is gone, or is not what it should be. */
  void read(Listener listener) throws IOException {
    for (skipPageHeader(); position < end; skipPageHeader()) {
      take(HEADER, HEADER);
      int rest = head.getInt(0) - HEADER;

      int operation = head.get(16) & 0x70;
      int kind = head.get(17) & 0xff;
      // Inside a savepoint, a sequence's record may name no transaction.
      int transaction = kind == SEQUENCE ? AT_ONCE : head.getInt(4);
      if (rest < 0 || rest > end - position) {
        throw new IOException("No record ends after " + position);
      }
      // Vacuum has no transaction, and changes nothing that can be seen.
      boolean writes =
          transaction != 0 && !NO_ROWS.contains(kind) && !(kind == HEAP && operation == ROW_LOCK);
      take(rest, writes ? Math.min(rest, MAX_BLOCK_HEADERS) : 0);
      if (kind == TRANSACTION && (operation == COMMIT || operation == ABORT)) {
        listener.ended(transaction);
      } else if (writes) {
        readBlocks(rest, transaction, listener);
      }
      position = (position + 7) & -8;
    }
  }

  private void readBlocks(int length, int transaction, Listener listener) {
    int payload = 0;
    int database = 0;
    int file = 0;
    while (length - head.position() > payload) {
      int id = head.get() & 0xff;
      if (id >= 254) {
        return; // the record's own data, whose header comes last
      } else if (id >= 252) {
        head.position(head.position() + (id == 253 ? 2 : 4)); // its origin, or its top transaction
        continue;
      }
      int flags = head.get();
      payload += head.getChar();
      if ((flags & 0x10) != 0) {
        payload += readImageHeader();
      }
      if ((flags & 0x80) == 0) {
        head.getInt(); // the tablespace
        database = head.getInt();
        file = head.getInt();
      }
      int block = head.getInt();
      boolean mainFork = (flags & 0x0f) == 0;
      if (mainFork) {
        listener.wrote(transaction, database, file, block);
      }
    }
  }

  /** Returns the length of the page's image. */
  private int readImageHeader() {
    int length = head.getChar();
    head.getChar(); // where its hole is
    int flags = head.get();
    if ((flags & 0x01) != 0 && (flags & compressedFlags) != 0) {
      head.getChar(); // the hole's length
    }
    return length;
  }

  /** Moves on by so many of a record's bytes, and leaves the first of them in {@link #head}. */
  private void take(int count, int kept) throws IOException {
    head.clear().limit(kept);
    for (int left = count; left > 0; ) {
      skipPageHeader();
      if (position >= chunkStart + chunk.length) {
        load();
      }
      int step = (int) Math.min(left, PAGE - position % PAGE);
      head.put(chunk, (int) (position - chunkStart), Math.min(step, head.remaining()));
      position += step;
      left -= step;
    }
    head.flip();
  }

  private void skipPageHeader() {
    if (position % PAGE == 0) {
      position += position % segments.size() == 0 ? 40 : 24;
    }
  }

  private void load() throws IOException {
    chunkStart = position - position % PAGE;
    long inSegment = segments.size() - chunkStart % segments.size();
    chunk = segments.read(chunkStart, (int) Math.min(Math.min(CHUNK, inSegment), end - chunkStart));
    ByteBuffer pages = ByteBuffer.wrap(chunk).order(ByteOrder.LITTLE_ENDIAN);
    // The server writes over old segments, so each page says where it belongs.
    for (int at = 0; at < chunk.length; at += PAGE) {
      if (pages.getLong(at + 8) != chunkStart + at) {
        throw new IOException("The log has lost " + (chunkStart + at));
      }
    }
  }
}
