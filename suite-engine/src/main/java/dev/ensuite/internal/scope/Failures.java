package dev.ensuite.internal.scope;

import dev.ensuite.internal.config.Mistake;
import java.io.InterruptedIOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.channels.ClosedByInterruptException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IllegalFormatException;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.opentest4j.MultipleFailuresError;

/** Builds, unwraps and tidies the throwables that users read. */
public final class Failures {
  private static final int MAX_CAUSES = 100;

  private Failures() {}

  /** One failure is itself, so that IDEs show their diff. */
  public static Throwable combine(String heading, List<Throwable> failures) {
    if (failures.size() == 1) {
      return failures.get(0);
    }
    MultipleFailuresError all = new MultipleFailuresError(heading, failures);
    // Tools print suppressed throwables, and so the stack of each.
    if (all.getSuppressed().length == 0) {
      failures.forEach(all::addSuppressed);
    }
    all.setStackTrace(failures.get(0).getStackTrace());
    return all;
  }

  static String format(String format, @Nullable Object @Nullable [] args) {
    if (args != null && args.length == 0) {
      return String.valueOf(format);
    }
    Object[] given = args == null ? new Object[] {null} : args;
    try {
      return String.format(Locale.ROOT, String.valueOf(format), given);
    } catch (IllegalFormatException e) {
      // A slip in a message must not hide what the message is about.
      return format + " " + Arrays.toString(given);
    }
  }

  static @Nullable Throwable causeIn(@Nullable Object @Nullable [] args) {
    return args != null && args.length > 0 && args[args.length - 1] instanceof Throwable cause
        ? cause
        : null;
  }

  static String logLine(String format, @Nullable Object[] args) {
    Throwable cause = causeIn(args);
    if (cause == null) {
      return format(format, args);
    }
    StringWriter trace = new StringWriter();
    cause.printStackTrace(new PrintWriter(trace));
    return format(format, args) + System.lineSeparator() + trace.toString().stripTrailing();
  }

  /** Looks through the wrappers that futures put round what a task threw. */
  static Throwable unwrap(Throwable thrown) {
    Throwable inner = thrown;
    for (int i = 0;
        i < MAX_CAUSES
            && (inner instanceof ExecutionException || inner instanceof CompletionException)
            && inner.getCause() != null;
        i++) {
      inner = inner.getCause();
    }
    return inner;
  }

  static boolean comesFromInterrupt(Throwable thrown) {
    Throwable cause = thrown;
    for (int i = 0; i < MAX_CAUSES && cause != null; i++) {
      if (cause instanceof InterruptedException
          || cause instanceof InterruptedIOException
          || cause instanceof ClosedByInterruptException) {
        return true;
      }
      cause = cause.getCause();
    }
    return false;
  }

  static Throwable stuck(String message, StackTraceElement[] where) {
    Throwable failure = new TimeoutException(message);
    failure.setStackTrace(where);
    return failure;
  }

  /** Drops the engine's frames, and the JDK's frames that only serve them. */
  static void trim(Throwable failure) {
    Throwable at = failure;
    for (int i = 0; i < MAX_CAUSES && at != null; i++) {
      at.setStackTrace(trim(at.getStackTrace(), at instanceof Mistake));
      at = at.getCause();
    }
  }

  private static StackTraceElement[] trim(StackTraceElement[] frames, boolean explainsItself) {
    List<StackTraceElement> kept = new ArrayList<>();
    int userFrames = 0; // the size of kept at its last user frame
    boolean inEngine = false;
    for (StackTraceElement frame : frames) {
      String type = frame.getClassName();
      if (type.startsWith("dev.ensuite.internal.") || type.equals("dev.ensuite.Context")) {
        inEngine = true;
        kept.subList(userFrames, kept.size()).clear();
      } else if (!type.startsWith("java.") && !type.startsWith("jdk.")) {
        inEngine = false;
        kept.add(frame);
        userFrames = kept.size();
      } else if (!inEngine) {
        kept.add(frame);
      }
    }
    return userFrames == 0 && !explainsItself ? frames : kept.toArray(new StackTraceElement[0]);
  }
}
