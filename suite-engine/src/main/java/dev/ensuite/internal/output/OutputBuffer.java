package dev.ensuite.internal.output;

import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Deque;

/** Keeps the start and the end of a scope's output, and says how much it cut between. */
public final class OutputBuffer implements Sink {
  /** The characters or bytes kept at each end. */
  public static final int HALF = 512 * 1024;

  // Small writes are joined, so that their bookkeeping does not outweigh them.
  private static final int CHUNK = 8 * 1024;

  /** A run of text, or of bytes held one to a character. */
  private record Chunk(boolean err, boolean binary, StringBuilder content) {}

  // All guarded by this.
  private final Deque<Chunk> head = new ArrayDeque<>();
  private final Deque<Chunk> tail = new ArrayDeque<>(1);
  private int headSize;
  private long tailSize;
  private long cut;

  @Override
  public void text(boolean err, String text) {
    add(err, false, text);
  }

  @Override
  public void bytes(boolean err, byte[] bytes) {
    add(err, true, new String(bytes, StandardCharsets.ISO_8859_1));
  }

  private synchronized void add(boolean err, boolean binary, String data) {
    int room = Math.min(HALF - headSize, data.length());
    append(head, err, binary, data, 0, room);
    headSize += room;
    int from = Math.max(room, data.length() - HALF);
    cut += from - room;
    append(tail, err, binary, data, from, data.length());
    tailSize += data.length() - from;
    while (tailSize - (tail.isEmpty() ? 0 : tail.getFirst().content.length()) >= HALF) {
      int dropped = tail.removeFirst().content.length();
      tailSize -= dropped;
      cut += dropped;
    }
  }

  private static void append(
      Deque<Chunk> to, boolean err, boolean binary, String data, int from, int end) {
    if (from == end) {
      return;
    }
    Chunk last = to.peekLast();
    if (last == null
        || last.err != err
        || last.binary != binary
        || last.content.length() >= CHUNK) {
      last = new Chunk(err, binary, new StringBuilder());
      to.add(last);
    }
    last.content.append(data, from, end);
  }

  public synchronized void copyTo(Sink sink) {
    head.forEach(chunk -> send(chunk, sink));
    if (cut > 0) {
      String note =
          System.lineSeparator()
              + "[Ensuite cut "
              + cut
              + " characters of output here]"
              + System.lineSeparator();
      sink.text(tail.getFirst().err, note);
    }
    tail.forEach(chunk -> send(chunk, sink));
  }

  private static void send(Chunk chunk, Sink sink) {
    if (chunk.binary) {
      sink.bytes(chunk.err, chunk.content.toString().getBytes(StandardCharsets.ISO_8859_1));
    } else {
      sink.text(chunk.err, chunk.content.toString());
    }
  }
}
