package dev.ensuite.helpers.postgres.internal.rows;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * The text of every row that a state holds, in a file that has no name and so cannot outlive the
 * JVM. A row's id is its place in the file, and is above 0. Safe on any thread.
 */
public final class RowStore implements AutoCloseable {
  private static final int BUFFER = 1 << 20;

  // All guarded by this. Not a channel, which an interrupt would close.
  private final ByteBuffer tail = ByteBuffer.allocate(BUFFER).put((byte) 0);
  private @Nullable RandomAccessFile file;
  private long inFile;

  synchronized long add(byte[] bytes, int offset, int length) {
    try {
      if (tail.remaining() < Integer.BYTES + length) {
        flush();
      }
      long id = inFile + tail.position();
      tail.putInt(length);
      if (tail.remaining() < length) {
        flush();
        append(bytes, offset, length);
      } else {
        tail.put(bytes, offset, length);
      }
      return id;
    } catch (IOException e) {
      throw new UncheckedIOException(
          "Cannot keep the database's rows in the temporary folder: " + e.getMessage(), e);
    }
  }

  private void flush() throws IOException {
    append(tail.array(), 0, tail.position());
    tail.clear();
  }

  private void append(byte[] bytes, int offset, int length) throws IOException {
    if (file == null) {
      File named = Files.createTempFile("ensuite-rows-", "").toFile();
      file = new RandomAccessFile(named, "rw");
      if (!named.delete()) {
        named.deleteOnExit(); // Windows keeps the name of an open file
      }
    }
    file.seek(inFile);
    file.write(bytes, offset, length);
    inFile += length;
  }

  public synchronized String get(long id) {
    if (id >= inFile) {
      int at = (int) (id - inFile);
      return new String(tail.array(), at + Integer.BYTES, tail.getInt(at), UTF_8);
    }
    try {
      RandomAccessFile rows = requireNonNull(file);
      byte[] length = new byte[Integer.BYTES];
      rows.seek(id);
      rows.readFully(length);
      byte[] row = new byte[ByteBuffer.wrap(length).getInt()];
      rows.readFully(row);
      return new String(row, UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot read back a row: " + e.getMessage(), e);
    }
  }

  long hash(long id) {
    UUID digest = UUID.nameUUIDFromBytes(get(id).getBytes(UTF_8));
    return digest.getMostSignificantBits() ^ digest.getLeastSignificantBits();
  }

  @Override
  public synchronized void close() throws IOException {
    if (file != null) {
      file.close();
    }
  }
}
