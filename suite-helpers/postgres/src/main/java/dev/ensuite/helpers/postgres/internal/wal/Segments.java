package dev.ensuite.helpers.postgres.internal.wal;

import java.io.EOFException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Base64;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * The log's files.
 *
 * @param data the server's folder, or null if the server has to read them for us
 */
record Segments(String timeline, long size, @Nullable Path data, Wal.Admin admin) {
  byte[] read(long position, int length) throws IOException {
    String name =
        "pg_wal/" + timeline + hex(position >>> 32) + hex((position & 0xFFFFFFFFL) / size);
    long offset = position % size;
    if (data == null) {
      return fetch(name, offset, length);
    }
    // Not a channel, which an interrupt would close.
    try (RandomAccessFile file = new RandomAccessFile(data.resolve(name).toFile(), "r")) {
      byte[] bytes = new byte[length];
      file.seek(offset);
      file.readFully(bytes);
      return bytes;
    }
  }

  private byte[] fetch(String name, long offset, int length) throws IOException {
    try {
      String text =
          admin
              .list(
                  "SELECT encode(pg_read_binary_file('"
                      + name
                      + "', "
                      + offset
                      + ", "
                      + length
                      + "), 'base64')")
              .get(0);
      byte[] bytes = Base64.getMimeDecoder().decode(text);
      if (bytes.length < length) {
        throw new EOFException(name);
      }
      return bytes;
    } catch (SQLException e) {
      throw new IOException(e);
    }
  }

  private static String hex(long number) {
    return HexFormat.of().withUpperCase().toHexDigits((int) number);
  }
}
