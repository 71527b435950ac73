package dev.ensuite.helpers.mariadb.internal.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ensuite.helpers.mariadb.internal.schema.Catalog;
import dev.ensuite.helpers.mariadb.internal.schema.Name;
import dev.ensuite.helpers.mariadb.internal.schema.Site;
import dev.ensuite.helpers.mariadb.internal.sql.Sql;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads the log files of a private server, which give the key of each row that was written. Our own
 * sessions are not logged. Not thread-safe.
 */
public final class LogFile implements ChangeLog {
  /** The log's form, whatever a helper's settings say. */
  public static final List<String> OPTIONS =
      List.of(
          "--log-bin=log",
          "--binlog-format=ROW",
          "--binlog-row-image=FULL",
          "--binlog-checksum=NONE",
          "--loose-log-bin-compress=0",
          "--loose-encrypt-binlog=0",
          "--loose-binlog-encryption=0",
          "--loose-binlog-order-commits=1",
          "--loose-binlog-transaction-compression=0");

  private static final int HEADER = 19;
  private static final int FIRST_EVENT = 4;
  private static final int ON_HEAP = 1 << 20;
  private static final int QUERY = 2;
  private static final int ROTATE = 4;
  private static final int TABLE_MAP = 19;

  // They frame transactions and files, or repeat what other events say.
  private static final Set<Integer> FRAMES =
      Set.of(3, 5, 13, 14, 15, 16, 29, 33, 34, 35, 38, 42, 160, 161, 162, 163);

  private final Path folder;
  private @Nullable LogEnd taken;

  public LogFile(Path folder) {
    this.folder = folder;
  }

  @Override
  public Writes take(Connection control, Site site, Catalog known) throws SQLException {
    LogEnd from = taken;
    taken = null;
    LogEnd end = LogEnd.read(control, site.mariaDb());
    Writes writes = from == null ? Writes.any() : new Writes();
    try {
      for (LogEnd at = from; at != null && !at.equals(end); ) {
        at = read(at, end, new Reading(site, known, writes));
      }
    } catch (NoSuchFileException | EOFException logWasReset) {
      writes.addEverything();
    } catch (IOException e) {
      throw new SQLException("Cannot read the server's log: " + e, e);
    }
    if (from == null || !from.file().equals(end.file())) {
      Sql.run(control, "PURGE BINARY LOGS TO " + Sql.text(end.file()));
    }
    taken = end;
    return writes;
  }

  /** Reads to the end, or to that of the file, and returns where the log goes on. */
  private LogEnd read(LogEnd from, LogEnd end, Reading reading) throws IOException {
    try (FileChannel file = FileChannel.open(folder.resolve(from.file()))) {
      long at = from.position();
      while (!from.file().equals(end.file()) || at != end.position()) {
        ByteBuffer header = bytes(file, at, HEADER);
        int type = header.get(4) & 0xFF;
        int size = header.getInt(9);
        if (type == ROTATE) {
          ByteBuffer name = bytes(file, at + HEADER + Long.BYTES, size - HEADER - Long.BYTES);
          return new LogEnd(UTF_8.decode(name).toString(), FIRST_EVENT);
        } else if (!FRAMES.contains(type)) {
          reading.take(type, bytes(file, at + HEADER, size - HEADER));
        }
        at += Math.max(size, HEADER);
      }
      return end;
    }
  }

  private static ByteBuffer bytes(FileChannel file, long from, int length) throws IOException {
    if (length < 0 || from + length > file.size()) {
      throw new EOFException();
    }
    if (length > ON_HEAP) {
      return file.map(FileChannel.MapMode.READ_ONLY, from, length).order(ByteOrder.LITTLE_ENDIAN);
    }
    ByteBuffer bytes = ByteBuffer.allocate(length).order(ByteOrder.LITTLE_ENDIAN);
    while (bytes.hasRemaining()) {
      if (file.read(bytes, from + bytes.position()) < 0) {
        throw new EOFException();
      }
    }
    return bytes.flip();
  }

  /** Turns one file's events into writes. */
  private static final class Reading {
    private final Site site;
    private final Catalog known;
    private final Writes writes;
    private final Map<Long, RowImages> tables = new HashMap<>();

    Reading(Site site, Catalog known, Writes writes) {
      this.site = site;
      this.known = known;
      this.writes = writes;
    }

    void take(int type, ByteBuffer event) {
      if (type == QUERY) {
        int nameLength = event.get(8) & 0xFF;
        String database = text(event.position(13 + (event.getShort(11) & 0xFFFF)), nameLength);
        writes.addStatement(UTF_8.decode(event).toString(), table -> site.name(database, table));
      } else if (type == TABLE_MAP) {
        long id = tableId(event);
        String database = text(event, event.get() & 0xFF);
        Name name = site.name(database, text(event, event.get() & 0xFF));
        tables.put(id, new RowImages(name, known.tables().get(name), event));
      } else {
        RowImages images = RowImages.reads(type) ? tables.get(tableId(event)) : null;
        if (images == null) {
          writes.addEverything();
        } else {
          images.read(type, event, writes);
        }
      }
    }

    /** Flags follow it. */
    private static long tableId(ByteBuffer event) {
      return event.getLong() & 0xFFFF_FFFF_FFFFL;
    }

    /** A zero byte follows it. */
    private static String text(ByteBuffer event, int length) {
      byte[] bytes = new byte[length + 1];
      event.get(bytes);
      return new String(bytes, 0, length, UTF_8);
    }
  }
}
