package dev.ensuite.helpers.mariadb.internal.rows;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Bytes on the heap if they are few, and otherwise in a mapped file. The file has no name any more,
 * so its space is free again once this has been collected.
 */
final class Bytes {
  private static final int ON_HEAP = 16 * 1024;
  private static final int SEGMENT_BITS = 30;

  private final List<ByteBuffer> segments;
  final long size;

  private Bytes(List<ByteBuffer> segments, long size) {
    this.segments = segments;
    this.size = size;
  }

  boolean isOnHeap() {
    return size <= ON_HEAP;
  }

  private ByteBuffer segment(long at) {
    return segments.get((int) (at >> SEGMENT_BITS));
  }

  private static int within(long at) {
    return (int) (at & ((1 << SEGMENT_BITS) - 1));
  }

  byte[] get(long from, int length) {
    byte[] bytes = new byte[length];
    for (int done = 0; done < length; ) {
      ByteBuffer segment = segment(from + done);
      int part = Math.min(length - done, segment.limit() - within(from + done));
      segment.get(within(from + done), bytes, done, part);
      done += part;
    }
    return bytes;
  }

  long getWord(long index) {
    return segment(index * Long.BYTES).getLong(within(index * Long.BYTES));
  }

  void putWord(long index, long value) {
    segment(index * Long.BYTES).putLong(within(index * Long.BYTES), value);
  }

  /** They are written, so that a full disk is an exception now and no crash later. */
  static Bytes zeroWords(Supplier<Path> folder, long words) throws IOException {
    try (Writer writer = new Writer(folder)) {
      byte[] zeros = new byte[(int) Math.min(words * Long.BYTES, ON_HEAP)];
      for (long left = words * Long.BYTES; left > 0; left -= zeros.length) {
        writer.write(zeros);
      }
      return writer.finish();
    }
  }

  /** Collects bytes. It asks for the folder only if it needs a file. */
  static final class Writer implements AutoCloseable {
    private final Supplier<Path> folder;
    private final ByteArrayOutputStream waiting = new ByteArrayOutputStream();
    private @Nullable FileChannel file;

    Writer(Supplier<Path> folder) {
      this.folder = folder;
    }

    void write(byte[] bytes) throws IOException {
      for (int done = 0; done < bytes.length; done += ON_HEAP) {
        waiting.write(bytes, done, Math.min(ON_HEAP, bytes.length - done));
        if (waiting.size() > ON_HEAP) {
          spill();
        }
      }
    }

    private void spill() throws IOException {
      if (file == null) {
        file =
            FileChannel.open(
                Files.createTempFile(folder.get(), "rows", ""), READ, WRITE, DELETE_ON_CLOSE);
      }
      waiting.writeTo(Channels.newOutputStream(file));
      waiting.reset();
    }

    Bytes finish() throws IOException {
      FileChannel written = file;
      if (written == null) {
        return new Bytes(List.of(ByteBuffer.wrap(waiting.toByteArray())), waiting.size());
      }
      spill();
      List<ByteBuffer> segments = new ArrayList<>();
      long size = written.size();
      for (long at = 0; at < size; at += 1L << SEGMENT_BITS) {
        segments.add(
            written.map(
                FileChannel.MapMode.READ_WRITE, at, Math.min(size - at, 1L << SEGMENT_BITS)));
      }
      return new Bytes(segments, size);
    }

    @Override
    public void close() throws IOException {
      if (file != null) {
        file.close();
      }
    }
  }
}
