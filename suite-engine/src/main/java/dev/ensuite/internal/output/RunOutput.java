package dev.ensuite.internal.output;

import org.jspecify.annotations.Nullable;

/** Where a run's output goes, and what is kept of it. Safe on any thread. */
public final class RunOutput {
  private final boolean reported;
  private final boolean transcribed;
  private final @Nullable OutputOwner caller;
  private volatile Sink sink = StandardStreams.real();

  /**
   * A run that is not {@code reported} tells nobody of its tests, so its output goes straight to
   * the scope that started it, if there is such a {@code caller}.
   */
  public RunOutput(boolean reported, boolean transcribed, @Nullable OutputOwner caller) {
    this.reported = reported;
    this.transcribed = transcribed;
    this.caller = caller;
  }

  /** Routes the standard streams to scopes, until the result is closed. */
  public StandardStreams route() {
    StandardStreams streams = StandardStreams.route();
    sink = caller != null && !reported ? caller.output() : streams;
    return streams;
  }

  /** Whether a report is written. */
  public boolean isTranscribed() {
    return transcribed;
  }

  public ScopeOutput forScope(boolean held) {
    return new ScopeOutput(sink, reported && held, transcribed);
  }

  /** Writes a line that belongs to no open scope. */
  public void line(boolean err, String line) {
    sink.text(err, line + System.lineSeparator());
  }

  public synchronized void show(OutputBuffer output) {
    output.copyTo(sink);
  }
}
