package dev.ensuite.helpers.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.kit.internal.Values;
import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A buffer in memory that is safe on any thread. One that belongs to a scope is checked when the
 * scope ends, and named in the failure. Closing it has no effect.
 */
public final class TestBuffer extends OutputStream {
  // All guarded by this.
  private final ByteArrayOutputStream content = new ByteArrayOutputStream();
  private @Nullable String firstContent;
  private boolean written;
  private boolean lookedAt;

  private TestBuffer() {}

  /** Returns a buffer that is not checked. */
  public static TestBuffer plain() {
    return new TestBuffer();
  }

  /** Returns a buffer that fails {@code t} if anything is written to it. */
  public static TestBuffer mustStayEmpty(TestScope t, String name) {
    return checked(
        t,
        name,
        buffer ->
            buffer.written
                ? "must stay empty, but got "
                    + Values.show(Objects.requireNonNullElseGet(buffer.firstContent, buffer::text))
                : null);
  }

  /**
   * Returns a buffer that fails {@code t} if nothing is written to it, unless {@code t} has failed
   * or been skipped.
   */
  public static TestBuffer mustBeWritten(TestScope t, String name) {
    return checked(
        t, name, buffer -> buffer.written || cutShort(t) ? null : "was never written to");
  }

  /** Like {@link #mustBeWritten}, and {@link #text} or {@link #bytes} must then be called. */
  public static TestBuffer mustBeRead(TestScope t, String name) {
    return checked(
        t,
        name,
        buffer -> {
          if (buffer.lookedAt || cutShort(t)) {
            return null;
          }
          return buffer.written
              ? "was written to, but never looked at with text() or bytes()"
              : "was never written to";
        });
  }

  private static boolean cutShort(TestScope t) {
    return t.failed() || t.skipped();
  }

  private interface Rule {
    @Nullable String complaint(TestBuffer buffer);
  }

  private static TestBuffer checked(TestScope t, String name, Rule rule) {
    TestBuffer buffer = new TestBuffer();
    Throwable madeAt = new Throwable();
    t.cleanup(
        () -> {
          String complaint;
          synchronized (buffer) {
            complaint = rule.complaint(buffer);
          }
          if (complaint != null) {
            AssertionError failure = new AssertionError("The buffer '" + name + "' " + complaint);
            failure.setStackTrace(madeAt.getStackTrace());
            throw failure;
          }
        });
    return buffer;
  }

  @Override
  public void write(int value) {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public synchronized void write(byte[] from, int offset, int length) {
    content.write(from, offset, length);
    written |= length > 0;
  }

  /** Returns a stream that prints to this buffer at once, in UTF-8. */
  public PrintStream printer() {
    return new PrintStream(this, true, UTF_8);
  }

  /** Returns a copy of the content. */
  public synchronized byte[] bytes() {
    lookedAt |= content.size() > 0;
    return content.toByteArray();
  }

  /** Returns the content as UTF-8 text. */
  public String text() {
    return new String(bytes(), UTF_8);
  }

  /** Empties the buffer. What was written still counts for its check. */
  public synchronized void reset() {
    if (written && firstContent == null) {
      firstContent = content.toString(UTF_8);
    }
    content.reset();
  }

  /** Returns {@link #text}. */
  @Override
  public String toString() {
    return text();
  }
}
