package dev.ensuite.internal.output;

import dev.ensuite.CapturedOutput;
import java.io.ByteArrayOutputStream;
import java.nio.charset.Charset;

/** A scope's output from some moment on. */
public final class Capture implements CapturedOutput, Sink {
  private final OutputBuffer out = new OutputBuffer();
  private final OutputBuffer err = new OutputBuffer();

  @Override
  public void text(boolean isErr, String text) {
    (isErr ? err : out).text(isErr, text);
  }

  @Override
  public void bytes(boolean isErr, byte[] bytes) {
    (isErr ? err : out).bytes(isErr, bytes);
  }

  @Override
  public String out() {
    return read(out);
  }

  @Override
  public String err() {
    return read(err);
  }

  static String read(OutputBuffer buffer) {
    StringBuilder all = new StringBuilder();
    // One character's bytes may lie in two chunks, so neighbours are decoded together.
    ByteArrayOutputStream undecoded = new ByteArrayOutputStream();
    Sink collector =
        new Sink() {
          @Override
          public void text(boolean isErr, String text) {
            all.append(undecoded.toString(Charset.defaultCharset())).append(text);
            undecoded.reset();
          }

          @Override
          public void bytes(boolean isErr, byte[] bytes) {
            undecoded.writeBytes(bytes);
          }
        };
    buffer.copyTo(collector);
    collector.text(false, "");
    return all.toString();
  }
}
