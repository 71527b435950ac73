package dev.ensuite.helpers.json.internal;

import java.io.IOException;

/** Why a value cannot be written or read. */
public final class BindingException extends IOException {
  private static final long serialVersionUID = 1L;

  private final int line;

  BindingException(String message, int line, Throwable cause) {
    super(message, cause);
    this.line = line;
  }

  /** Takes the message and the line from an exception of any Jackson. */
  static BindingException of(Throwable failure) {
    try {
      Object message = failure.getClass().getMethod("getOriginalMessage").invoke(failure);
      Object at = failure.getClass().getMethod("getLocation").invoke(failure);
      int line = at == null ? 0 : (Integer) at.getClass().getMethod("getLineNr").invoke(at);
      return new BindingException(String.valueOf(message), line, failure);
    } catch (ReflectiveOperationException notJacksons) {
      return new BindingException(failure.toString(), 0, failure);
    }
  }

  /** The line of the input, or a number below 1 if there is none. */
  public int line() {
    return line;
  }
}
