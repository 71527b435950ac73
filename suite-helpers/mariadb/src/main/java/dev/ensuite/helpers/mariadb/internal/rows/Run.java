package dev.ensuite.helpers.mariadb.internal.rows;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.ensuite.helpers.services.spi.Actions;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.PrimitiveIterator;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Rows as they were read, one after another. A value may be null. Immutable. */
final class Run {
  private static final long MIX = 0x9E3779B97F4A7C15L;

  private final Supplier<Path> folder;
  private final Bytes data;
  private final byte[] digest;

  /** Each has a word for each chain's head, and then two for each row: its place, and the next. */
  private final Map<Lookup, Bytes> indexes = new ConcurrentHashMap<>();

  final long count;

  private Run(Supplier<Path> folder, Bytes data, long count, byte[] digest) {
    this.folder = folder;
    this.data = data;
    this.count = count;
    this.digest = digest;
  }

  boolean isOnHeap() {
    return data.isOnHeap();
  }

  boolean isLike(Run other) {
    return Arrays.equals(digest, other.digest);
  }

  private int lengthAt(long at) {
    return ByteBuffer.wrap(data.get(at, Integer.BYTES)).getInt();
  }

  private List<String> rowAt(long at) {
    byte[] bytes = data.get(at + Integer.BYTES, lengthAt(at));
    List<String> row = new ArrayList<>();
    for (ByteBuffer in = ByteBuffer.wrap(bytes); in.hasRemaining(); ) {
      int length = in.getInt();
      row.add(length < 0 ? null : new String(bytes, in.position(), length, ISO_8859_1));
      in.position(in.position() + Math.max(length, 0));
    }
    return row;
  }

  private LongStream places() {
    return LongStream.iterate(0, at -> at < data.size, at -> at + Integer.BYTES + lengthAt(at));
  }

  Stream<List<String>> stream() {
    return places().mapToObj(this::rowAt);
  }

  /** Unlike a list's own hash code, it keeps pairs of small numbers apart. */
  static long hash(List<String> values) {
    long hash = 0;
    for (String value : values) {
      for (int i = 0; value != null && i < value.length(); i++) {
        hash = Long.rotateLeft((hash ^ value.charAt(i)) * MIX, 29);
      }
      hash = (hash + (value == null ? 1 : 2)) * MIX;
    }
    return hash;
  }

  private long chain(List<String> values) {
    return (hash(values) >>> 16) % count;
  }

  Bytes index(Lookup by) {
    return indexes.computeIfAbsent(
        by,
        any -> {
          Bytes index =
              Actions.unchecked("Cannot save rows", () -> Bytes.zeroWords(folder, 3 * count));
          long entry = count;
          for (PrimitiveIterator.OfLong each = places().iterator(); each.hasNext(); entry += 2) {
            long place = each.nextLong();
            long head = chain(by.of(rowAt(place)));
            index.putWord(entry, place);
            index.putWord(entry + 1, index.getWord(head));
            index.putWord(head, entry);
          }
          return index;
        });
  }

  Stream<List<String>> find(Lookup by, List<String> values) {
    if (count == 0) {
      return Stream.empty();
    }
    Bytes index = index(by);
    return LongStream.iterate(
            index.getWord(chain(values)), entry -> entry != 0, entry -> index.getWord(entry + 1))
        .mapToObj(entry -> rowAt(index.getWord(entry)))
        .filter(row -> by.of(row).equals(values));
  }

  /** Takes the rows of a run. */
  static final class Writer implements AutoCloseable {
    private final Supplier<Path> folder;
    private final Bytes.Writer out;
    private final MessageDigest digest =
        Actions.unchecked("Cannot save rows", () -> MessageDigest.getInstance("SHA-256"));
    private long count;

    Writer(Supplier<Path> folder) {
      this.folder = folder;
      this.out = new Bytes.Writer(folder);
    }

    void add(byte[] @Nullable [] values) throws IOException {
      int length = 0;
      for (byte[] value : values) {
        length = Math.addExact(length, Integer.BYTES + (value == null ? 0 : value.length));
      }
      ByteBuffer row = ByteBuffer.allocate(Integer.BYTES + length).putInt(length);
      for (byte[] value : values) {
        row.putInt(value == null ? -1 : value.length);
        if (value != null) {
          row.put(value);
        }
      }
      digest.update(row.array());
      out.write(row.array());
      count++;
    }

    Run finish() throws IOException {
      return new Run(folder, out.finish(), count, digest.digest());
    }

    @Override
    public void close() throws IOException {
      out.close();
    }
  }
}
