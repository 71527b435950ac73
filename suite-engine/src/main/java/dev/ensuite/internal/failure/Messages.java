package dev.ensuite.internal.failure;

import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The text of {@code t.log} and {@code t.error}. */
public final class Messages {
  private Messages() {}

  public static String format(String format, @Nullable Object @Nullable [] args) {
    if (args != null && args.length == 0) {
      return String.valueOf(format);
    }
    Object[] given = args == null ? new Object[] {null} : args;
    try {
      return String.format(Locale.ROOT, String.valueOf(format), given);
    } catch (Throwable e) {
      // A slip in a message must not hide what the message is about.
      return format + " " + Arrays.stream(given).map(Untrusted::text).toList();
    }
  }

  public static @Nullable Throwable causeIn(@Nullable Object @Nullable [] args) {
    return args != null && args.length > 0 && args[args.length - 1] instanceof Throwable cause
        ? cause
        : null;
  }

  public static String logLine(String format, @Nullable Object[] args) {
    Throwable cause = causeIn(args);
    return cause == null ? format(format, args) : withTrace(format(format, args), cause);
  }

  public static String withTrace(String line, Throwable cause) {
    return line + System.lineSeparator() + StandIns.trace(cause).stripTrailing();
  }
}
