package dev.ensuite.internal.output;

/** Somewhere for standard output and standard error to go. */
public interface Sink {
  void text(boolean err, String text);

  /** The sink may keep the array. */
  void bytes(boolean err, byte[] bytes);
}
