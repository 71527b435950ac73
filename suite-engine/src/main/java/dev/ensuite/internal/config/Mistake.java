package dev.ensuite.internal.config;

/** A wrong use of Ensuite. The message names the place and the mend. */
public final class Mistake extends IllegalStateException {
  public Mistake(String message) {
    super(message);
  }

  public Mistake(String message, Throwable cause) {
    super(message, cause);
  }
}
