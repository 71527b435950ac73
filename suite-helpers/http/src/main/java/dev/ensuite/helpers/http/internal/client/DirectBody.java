package dev.ensuite.helpers.http.internal.client;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.http.HttpTimeoutException;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** A response body that holds a handler to the length it has announced, as a server would. */
final class DirectBody extends OutputStream {
  private static final long NOT_BEGUN = -2;
  private static final long ANY_LENGTH = -1;

  // All guarded by this.
  private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
  private long length = NOT_BEGUN;
  private boolean closed;

  /** Takes the length as {@code sendResponseHeaders} does: 0 for any, and -1 for no body. */
  synchronized void begin(long announced) throws IOException {
    if (length != NOT_BEGUN) {
      throw new IOException("The headers have been sent already");
    }
    length = announced == 0 ? ANY_LENGTH : Math.max(0, announced);
    notifyAll();
  }

  @Override
  public void write(int b) throws IOException {
    write(new byte[] {(byte) b}, 0, 1);
  }

  @Override
  public synchronized void write(byte[] data, int from, int count) throws IOException {
    if (length == NOT_BEGUN || closed) {
      throw new IOException(
          closed ? "The response body is closed" : "The headers have not been sent yet");
    }
    if (length != ANY_LENGTH && bytes.size() + (long) count > length) {
      throw new IOException("The handler announced " + length + " bytes and writes more");
    }
    bytes.write(data, from, count);
    notifyAll();
  }

  @Override
  public synchronized void close() {
    closed = true;
    notifyAll();
  }

  /** A handler may finish the exchange later, on another thread. */
  synchronized byte[] await(Duration limit) throws IOException, InterruptedException {
    long deadline = System.nanoTime() + limit.toNanos();
    while (!closed && bytes.size() != length) {
      if (deadline - System.nanoTime() <= 0) {
        throw new HttpTimeoutException(
            "The handler returned, and "
                + limit.toMillis()
                + " ms later it had not "
                + (length == NOT_BEGUN ? "sent its headers" : "closed its response body"));
      }
      TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
    }
    if (length == NOT_BEGUN || bytes.size() < length) {
      throw new IOException(
          length == NOT_BEGUN
              ? "The handler closed the exchange without a response"
              : "The handler announced " + length + " bytes and wrote " + bytes.size());
    }
    return bytes.toByteArray();
  }
}
