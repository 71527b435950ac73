package dev.ensuite;

/**
 * What a scope has written since {@link TestScope#captureOutput()}. The text still reaches the
 * test's normal output. Past about a million characters the middle is cut, and a line says so.
 *
 * <p>This interface is for calling, not for implementing: it may gain methods.
 */
public interface CapturedOutput {
  /** Returns the text written to {@code System.out} so far. */
  String out();

  /** Returns the text written to {@code System.err} so far. */
  String err();
}
