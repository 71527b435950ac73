package dev.ensuite.internal.failure;

import static java.util.Objects.requireNonNull;

import dev.ensuite.internal.config.XmlText;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.opentest4j.TestAbortedException;

/**
 * A tool that cannot read a failure drops the test's result, and the build passes. So it gets a
 * plain copy of any throwable that might give it trouble.
 */
public final class StandIns {
  // Tools walk causes by recursion.
  private static final int MAX_DEPTH = 200;
  private static final int MAX_COPIES = 1000;

  private final Set<Throwable> seen = Collections.newSetFromMap(new IdentityHashMap<>());

  private StandIns() {}

  /** Returns the throwable itself if it can be read, so that IDEs know its type and its diff. */
  public static Throwable orItself(Throwable thrown) {
    return isReadable(thrown) ? thrown : new StandIns().copy(thrown, 0);
  }

  /** Returns what {@code printStackTrace} prints. */
  public static String trace(Throwable thrown) {
    try {
      return print(orItself(thrown));
    } catch (Throwable changedItsMind) {
      return print(new StandIns().copy(thrown, 0));
    }
  }

  private static String print(Throwable thrown) {
    StringWriter text = new StringWriter();
    thrown.printStackTrace(new PrintWriter(text));
    return text.toString();
  }

  /** Does to the throwable what tools do. */
  public static boolean isReadable(Throwable thrown) {
    try {
      if (!new StandIns().probe(thrown, 0)) {
        return false;
      }
      thrown.printStackTrace(new PrintStream(OutputStream.nullOutputStream()));
      return XmlText.fits(print(thrown));
    } catch (Throwable e) {
      return false;
    }
  }

  /** A cycle of causes ends at the depth limit. One through suppressed throwables is common. */
  private boolean probe(Throwable thrown, int depth) {
    if (depth > MAX_DEPTH) {
      return false;
    }
    thrown.setStackTrace(List.of(thrown.getStackTrace()).toArray(new StackTraceElement[0]));
    boolean readable =
        new HashSet<>(List.of(thrown)).contains(thrown)
            && XmlText.fits(
                requireNonNull(thrown.toString())
                    + thrown.getMessage()
                    + thrown.getLocalizedMessage());
    Throwable cause = thrown.getCause();
    readable = readable && (cause == null || probe(cause, depth + 1));
    for (Throwable other : seen.add(thrown) ? thrown.getSuppressed() : new Throwable[0]) {
      readable = readable && (seen.contains(other) || probe(other, depth + 1));
    }
    return readable;
  }

  private Throwable copy(Throwable thrown, int depth) {
    seen.add(thrown);
    String message = Untrusted.message(thrown, "");
    String text =
        XmlText.escape(thrown.getClass().getName() + (message.isEmpty() ? "" : ": " + message));
    Throwable cause = Untrusted.cause(thrown);
    Throwable causeCopy = cause != null && isWanted(cause, depth) ? copy(cause, depth + 1) : null;
    Throwable copy;
    if (thrown instanceof AssertionError) {
      copy = new AssertionError(text, causeCopy);
    } else if (thrown instanceof TestAbortedException) {
      copy = new TestAbortedException(text, causeCopy);
    } else {
      copy = new RuntimeException(text, causeCopy);
    }
    copy.setStackTrace(Untrusted.frames(thrown));
    for (Throwable other : Untrusted.suppressed(thrown)) {
      if (isWanted(other, depth)) {
        copy.addSuppressed(copy(other, depth + 1));
      }
    }
    return copy;
  }

  private boolean isWanted(Throwable below, int depth) {
    return depth < MAX_DEPTH / 2 && seen.size() < MAX_COPIES && !seen.contains(below);
  }
}
