package dev.ensuite.helpers.io;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Reader;
import java.io.Writer;
import java.nio.channels.SeekableByteChannel;
import java.util.Objects;

/**
 * Streams that fail on cue. With a count, exactly that many bytes or characters pass, and each read
 * or write after that throws an {@link IOException}. {@link Faults} has the other faults.
 */
public final class Failing {
  private Failing() {}

  /**
   * Returns a stream that gives {@code bytes} bytes and then throws, unless {@code in} ends before
   * that.
   */
  public static InputStream input(InputStream in, long bytes) {
    return input(in, Faults.after(bytes));
  }

  /** Returns {@code in} with those faults. Skipped bytes count as read. */
  public static InputStream input(InputStream in, Faults faults) {
    return new InputStream() {
      @Override
      public int read() throws IOException {
        byte[] one = new byte[1];
        int count;
        do {
          count = read(one, 0, 1);
        } while (count == 0);
        return count < 0 ? -1 : one[0] & 0xff;
      }

      @Override
      public synchronized int read(byte[] into, int offset, int length) throws IOException {
        Objects.checkFromIndexSize(offset, length, into.length);
        return faults.read(length, count -> in.read(into, offset, count));
      }

      @Override
      public int available() throws IOException {
        return in.available();
      }

      @Override
      public void close() throws IOException {
        faults.close(in);
      }
    };
  }

  /**
   * Returns a stream that takes {@code bytes} bytes and then throws. The write that crosses the
   * limit passes on the part that fits.
   */
  public static OutputStream output(OutputStream out, long bytes) {
    return output(out, Faults.after(bytes));
  }

  /** Returns {@code out} with those faults. */
  public static OutputStream output(OutputStream out, Faults faults) {
    return new OutputStream() {
      @Override
      public void write(int value) throws IOException {
        write(new byte[] {(byte) value}, 0, 1);
      }

      @Override
      public synchronized void write(byte[] from, int offset, int length) throws IOException {
        Objects.checkFromIndexSize(offset, length, from.length);
        faults.writeAll(
            length,
            count -> {
              out.write(from, offset, count);
              return count;
            });
      }

      @Override
      public void flush() throws IOException {
        faults.check(Faults.Call.FLUSH);
        out.flush();
      }

      @Override
      public void close() throws IOException {
        faults.close(out);
      }
    };
  }

  /** Like {@link #input(InputStream, long)}, in characters. */
  public static Reader reader(Reader in, long chars) {
    return reader(in, Faults.after(chars));
  }

  /** Returns {@code in} with those faults. */
  public static Reader reader(Reader in, Faults faults) {
    return new Reader() {
      @Override
      public synchronized int read(char[] into, int offset, int length) throws IOException {
        Objects.checkFromIndexSize(offset, length, into.length);
        return faults.read(length, count -> in.read(into, offset, count));
      }

      @Override
      public void close() throws IOException {
        faults.close(in);
      }
    };
  }

  /** Like {@link #output(OutputStream, long)}, in characters. */
  public static Writer writer(Writer out, long chars) {
    return writer(out, Faults.after(chars));
  }

  /** Returns {@code out} with those faults. */
  public static Writer writer(Writer out, Faults faults) {
    return new Writer() {
      @Override
      public synchronized void write(char[] from, int offset, int length) throws IOException {
        Objects.checkFromIndexSize(offset, length, from.length);
        faults.writeAll(
            length,
            count -> {
              out.write(from, offset, count);
              return count;
            });
      }

      @Override
      public void flush() throws IOException {
        faults.check(Faults.Call.FLUSH);
        out.flush();
      }

      @Override
      public void close() throws IOException {
        faults.close(out);
      }
    };
  }

  /**
   * Returns a channel that moves {@code bytes} bytes, reads and writes together, and then throws.
   * The write that crosses the limit is short.
   */
  public static SeekableByteChannel channel(SeekableByteChannel channel, long bytes) {
    return channel(channel, Faults.after(bytes));
  }

  /** Returns {@code channel} with those faults. */
  public static SeekableByteChannel channel(SeekableByteChannel channel, Faults faults) {
    return new FailingChannel(channel, faults);
  }
}
