package dev.ensuite.helpers.s3.internal.model;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;

/** The bytes of an object: one blob, or the parts of its upload. */
public record Content(List<Blob> parts, String etag) {
  public static Content of(Blob blob) {
    return new Content(List.of(blob), blob.md5);
  }

  public static Content ofParts(List<Blob> parts) {
    MessageDigest md5 = Blob.newMd5();
    parts.forEach(part -> md5.update(HexFormat.of().parseHex(part.md5)));
    return new Content(parts, HexFormat.of().formatHex(md5.digest()) + "-" + parts.size());
  }

  public boolean isMultipart() {
    return etag.contains("-");
  }

  public long size() {
    return sizeOfFirst(parts.size());
  }

  public long sizeOfFirst(int count) {
    return parts.stream().limit(count).mapToLong(part -> part.size).sum();
  }

  /** Returns the bytes from {@code start} to before {@code end}. One file is open at a time. */
  public InputStream open(long start, long end) {
    return new InputStream() {
      private InputStream file = nullInputStream();
      private long position = start;
      private int opened;
      private long endOfFile;

      @Override
      public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
      }

      @Override
      public int read(byte[] to, int offset, int length) throws IOException {
        if (position >= end) {
          return -1;
        }
        while (position >= endOfFile) {
          Blob next = parts.get(opened++);
          endOfFile += next.size;
          if (position < endOfFile) {
            file.close();
            file = new FileInputStream(next.file.toFile());
            file.skipNBytes(position - (endOfFile - next.size));
          }
        }
        int count = file.read(to, offset, (int) Math.min(length, end - position));
        position += Math.max(0, count);
        return count;
      }

      @Override
      public void close() throws IOException {
        file.close();
      }
    };
  }
}
