package dev.ensuite.internal.output;

import dev.ensuite.internal.context.Bindings;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Replaces {@code System.out} and {@code System.err} while tests run, and holds the real ones. */
public final class StandardStreams implements Sink, AutoCloseable {
  private final PrintStream out = System.out;
  private final PrintStream err = System.err;
  private final PrintStream routedOut = new Routed(false);
  private final PrintStream routedErr = new Routed(true);

  private StandardStreams() {}

  /** Starts routing, unless an enclosing run does so already. */
  public static synchronized StandardStreams route() {
    StandardStreams streams = new StandardStreams();
    if (!(streams.out instanceof Routed)) {
      System.setOut(streams.routedOut);
    }
    if (!(streams.err instanceof Routed)) {
      System.setErr(streams.routedErr);
    }
    return streams;
  }

  /** Returns the streams as they are now, and changes nothing. */
  public static Sink real() {
    return new StandardStreams();
  }

  @Override
  public void close() {
    synchronized (StandardStreams.class) {
      if (System.out == routedOut) {
        System.setOut(out);
      }
      if (System.err == routedErr) {
        System.setErr(err);
      }
    }
  }

  // The context is cleared because the stream may be a user's wrapper round a routed one.
  @Override
  public void text(boolean isErr, String text) {
    Bindings outer = Bindings.swap(null);
    try {
      (isErr ? err : out).print(text);
    } finally {
      Bindings.swap(outer);
    }
  }

  @Override
  public void bytes(boolean isErr, byte[] bytes) {
    Bindings outer = Bindings.swap(null);
    try {
      (isErr ? err : out).write(bytes, 0, bytes.length);
    } finally {
      Bindings.swap(outer);
    }
  }

  /**
   * Passes text on as text, since the real stream's charset is unknown. PrintStream's println,
   * format and append all end in one of these methods.
   */
  private final class Routed extends PrintStream {
    private final boolean isErr;

    Routed(boolean isErr) {
      super(OutputStream.nullOutputStream());
      this.isErr = isErr;
    }

    private Sink sink() {
      return Bindings.currentOwner() instanceof OutputOwner owner
          ? owner.output()
          : StandardStreams.this;
    }

    @Override
    public void write(int b) {
      sink().bytes(isErr, new byte[] {(byte) b});
    }

    @Override
    public void write(byte[] bytes, int from, int length) {
      Objects.checkFromIndexSize(from, length, bytes.length);
      sink().bytes(isErr, Arrays.copyOfRange(bytes, from, from + length));
    }

    @Override
    public void print(@Nullable String text) {
      sink().text(isErr, String.valueOf(text));
    }

    @Override
    public void println(@Nullable String text) {
      print(text + System.lineSeparator());
    }

    @Override
    public void println(@Nullable Object value) {
      println(String.valueOf(value));
    }

    @Override
    public void print(@Nullable Object value) {
      print(String.valueOf(value));
    }

    @Override
    public void print(boolean value) {
      print(String.valueOf(value));
    }

    @Override
    public void print(char value) {
      print(String.valueOf(value));
    }

    @Override
    public void print(int value) {
      print(String.valueOf(value));
    }

    @Override
    public void print(long value) {
      print(String.valueOf(value));
    }

    @Override
    public void print(float value) {
      print(String.valueOf(value));
    }

    @Override
    public void print(double value) {
      print(String.valueOf(value));
    }

    @Override
    public void print(char[] value) {
      print(String.valueOf(value));
    }

    @Override
    public void flush() {
      (isErr ? err : StandardStreams.this.out).flush();
    }

    /** One test must not silence the rest. */
    @Override
    public void close() {
      flush();
    }
  }
}
