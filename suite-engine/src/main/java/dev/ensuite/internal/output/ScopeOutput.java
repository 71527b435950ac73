package dev.ensuite.internal.output;

import dev.ensuite.CapturedOutput;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One scope's output: streamed, or held until the scope ends. */
public final class ScopeOutput implements Sink {
  private final Sink target;
  private final @Nullable OutputBuffer transcript;

  // All guarded by this.
  private boolean holding;
  private @Nullable OutputBuffer held;
  private @Nullable OutputBuffer log;
  private List<Capture> captures = List.of();

  /** With {@code transcribed}, it keeps a copy of all output and logs for the report. */
  public ScopeOutput(Sink target, boolean holding, boolean transcribed) {
    this.transcript = transcribed ? new OutputBuffer() : null;
    this.target = target;
    this.holding = holding;
  }

  @Override
  public void text(boolean err, String text) {
    transcribe(text);
    for (Capture capture : captures()) {
      capture.text(err, text);
    }
    if (!hold(buffer -> buffer.text(err, text))) {
      target.text(err, text);
    }
  }

  @Override
  public void bytes(boolean err, byte[] bytes) {
    if (transcript != null) {
      transcript.bytes(false, bytes);
    }
    for (Capture capture : captures()) {
      capture.bytes(err, bytes);
    }
    if (!hold(buffer -> buffer.bytes(err, bytes))) {
      target.bytes(err, bytes);
    }
  }

  /** Writes a line of the engine's, which a capture does not see. */
  public void note(String line) {
    String text = line + System.lineSeparator();
    transcribe(text);
    if (!hold(buffer -> buffer.text(false, text))) {
      target.text(false, text);
    }
  }

  /** Keeps a line in case the scope fails. */
  public synchronized void log(String line) {
    if (log == null) {
      log = new OutputBuffer();
    }
    log.text(false, line + System.lineSeparator());
    transcribe(line + System.lineSeparator());
  }

  private void transcribe(String text) {
    if (transcript != null) {
      transcript.text(false, text);
    }
  }

  public String transcript() {
    return transcript == null ? "" : Capture.read(transcript);
  }

  /** Hands over the lines kept so far. */
  public synchronized @Nullable OutputBuffer takeLog() {
    OutputBuffer lines = log;
    log = null;
    return lines;
  }

  public synchronized CapturedOutput capture() {
    Capture capture = new Capture();
    captures = new ArrayList<>(captures);
    captures.add(capture);
    return capture;
  }

  /** Returns what is still to be shown, if anything. Later writes stream. */
  public synchronized @Nullable OutputBuffer end(List<OutputBuffer> logsToShow) {
    holding = true;
    logsToShow.forEach(lines -> hold(lines::copyTo));
    OutputBuffer rest = held;
    holding = false;
    held = null;
    log = null;
    captures = List.of();
    return rest;
  }

  private synchronized List<Capture> captures() {
    return captures;
  }

  private synchronized boolean hold(Consumer<OutputBuffer> write) {
    if (holding) {
      if (held == null) {
        held = new OutputBuffer();
      }
      write.accept(held);
    }
    return holding;
  }
}
