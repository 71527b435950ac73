package dev.ensuite.helpers.io;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * How one stream from {@link Failing} misbehaves. It is live: each method changes it and returns
 * it, on any thread and also while the stream is in use.
 */
public final class Faults {
  enum Call {
    CLOSE,
    FLUSH,
    SEEK
  }

  private record Scripted(@Nullable Exception failure, int count) {}

  // All guarded by this.
  private final Set<Call> failing = EnumSet.noneOf(Call.class);
  private final Deque<Scripted> script = new ArrayDeque<>();
  private long left;
  private int longestRead = Integer.MAX_VALUE;
  private @Nullable Supplier<? extends Exception> chosen;

  private Faults(long left) {
    this.left = left;
  }

  /** Returns faults that let everything through, until more are added. */
  public static Faults none() {
    return after(Long.MAX_VALUE);
  }

  /**
   * Returns faults that let exactly {@code count} bytes or characters through. Each later read or
   * write throws.
   */
  public static Faults after(long count) {
    atLeast(0, count);
    return new Faults(count);
  }

  /**
   * Chooses what is thrown: an {@link IOException} or an unchecked one. It is a supplier because
   * try-with-resources cannot suppress an exception under itself.
   */
  public synchronized Faults throwing(Supplier<? extends Exception> exception) {
    chosen = requireNonNull(exception, "exception");
    return this;
  }

  /** Makes {@code close} throw, after it has closed the wrapped stream. */
  public Faults onClose() {
    return on(Call.CLOSE);
  }

  /** Makes {@code flush} throw. */
  public Faults onFlush() {
    return on(Call.FLUSH);
  }

  /** Makes a channel's {@code position(long)} throw. */
  public Faults onSeek() {
    return on(Call.SEEK);
  }

  /** Makes each read give at most {@code count} bytes or characters. */
  public synchronized Faults shortReads(int count) {
    atLeast(1, count);
    longestRead = count;
    return this;
  }

  /** Queues a result: the next read or write that has none throws this, and moves nothing. */
  public synchronized Faults nextThrows(Exception exception) {
    script.add(new Scripted(requireNonNull(exception, "exception"), 0));
    return this;
  }

  /**
   * Queues a result: the next read, or write to a channel, that has none moves at most {@code
   * count}. For a read, -1 is the end of the input.
   */
  public synchronized Faults nextReturns(int count) {
    atLeast(-1, count);
    script.add(new Scripted(null, count));
    return this;
  }

  private synchronized Faults on(Call call) {
    failing.add(call);
    return this;
  }

  private static void atLeast(int least, long count) {
    if (count < least) {
      throw new IllegalArgumentException(
          "The count is " + count + ", and must be " + least + " or more.");
    }
  }

  /** Moves up to that many units, and says how many it moved. */
  interface Transfer {
    int move(int count) throws IOException;
  }

  // The wrappers let one transfer in at a time. This lock is not held while one blocks.
  int read(int wanted, Transfer transfer) throws IOException {
    return pass(wanted, true, transfer);
  }

  int writeSome(int wanted, Transfer transfer) throws IOException {
    return pass(wanted, false, transfer);
  }

  /** A stream has no short write, so it throws after the part that fits. */
  void writeAll(int wanted, Transfer transfer) throws IOException {
    if (writeSome(wanted, transfer) < wanted) {
      throw failure("write");
    }
  }

  private int pass(int wanted, boolean reading, Transfer transfer) throws IOException {
    int allowed = wanted == 0 ? 0 : allow(wanted, reading);
    if (allowed <= 0) {
      return reading ? allowed : 0;
    }
    int moved = transfer.move(allowed);
    synchronized (this) {
      left -= Math.max(0, moved);
    }
    return moved;
  }

  private synchronized int allow(int wanted, boolean reading) throws IOException {
    Scripted next = script.poll();
    if (next != null && next.failure != null) {
      throw checked(next.failure);
    }
    if (next != null && next.count <= 0) {
      return next.count;
    }
    if (left == 0) {
      throw failure(reading ? "read" : "write");
    }
    int most = next != null ? next.count : reading ? longestRead : wanted;
    return (int) Math.min(left, Math.min(wanted, most));
  }

  synchronized void check(Call call) throws IOException {
    if (failing.contains(call)) {
      throw failure(call.name().toLowerCase(Locale.ROOT));
    }
  }

  void close(Closeable wrapped) throws IOException {
    wrapped.close();
    check(Call.CLOSE);
  }

  private synchronized IOException failure(String call) {
    return chosen == null ? new IOException("Injected failure in " + call) : checked(chosen.get());
  }

  private static IOException checked(Exception exception) {
    if (exception instanceof RuntimeException unchecked) {
      throw unchecked;
    }
    if (exception instanceof IOException io) {
      return io;
    }
    throw new IllegalArgumentException(
        "A stream can throw an IOException or an unchecked one, not " + exception, exception);
  }
}
