package dev.ensuite.internal.failure;

import dev.ensuite.internal.config.Mistake;
import java.io.InterruptedIOException;
import java.nio.channels.ClosedByInterruptException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import org.opentest4j.MultipleFailuresError;
import org.opentest4j.TestAbortedException;

/** Builds, unwraps and tidies the throwables that users read. */
public final class Failures {
  private static final int MAX_CAUSES = 100;

  // AssertJ throws whichever of these is on the class path, in place of opentest4j's.
  private static final String JUNIT4_SKIP = "org.junit.internal.AssumptionViolatedException";
  private static final String TESTNG_SKIP = "org.testng.SkipException";

  private Failures() {}

  /** Returns something that tools can read. One failure is itself, so that IDEs show their diff. */
  public static Throwable combine(String heading, List<Throwable> failures) {
    List<Throwable> readable = failures.stream().map(StandIns::orItself).toList();
    if (readable.size() == 1) {
      return readable.get(0);
    }
    MultipleFailuresError all = new MultipleFailuresError(heading, readable);
    // Tools print suppressed throwables, and so the stack of each.
    if (all.getSuppressed().length == 0) {
      readable.forEach(all::addSuppressed);
    }
    all.setStackTrace(Untrusted.frames(readable.get(0)));
    return StandIns.orItself(all);
  }

  /** Returns a failure that says more about another, at the same place. */
  public static AssertionError explained(String explanation, Throwable failure) {
    AssertionError explained = new AssertionError(explanation + Untrusted.text(failure), failure);
    explained.setStackTrace(Untrusted.frames(failure));
    return explained;
  }

  /** Looks through the wrappers that futures put round what a task threw. */
  public static Throwable unwrap(Throwable thrown) {
    Throwable inner = thrown;
    for (int i = 0; i < MAX_CAUSES; i++) {
      boolean wraps = inner instanceof ExecutionException || inner instanceof CompletionException;
      Throwable cause = wraps ? Untrusted.cause(inner) : null;
      if (cause == null) {
        break;
      }
      inner = cause;
    }
    return inner;
  }

  /** Whether it is the unmet assumption of any test framework. */
  public static boolean isSkip(Throwable thrown) {
    return isSkipForJupiter(thrown) || hasType(thrown, TESTNG_SKIP);
  }

  public static boolean isSkipForJupiter(Throwable thrown) {
    return thrown instanceof TestAbortedException || hasType(thrown, JUNIT4_SKIP);
  }

  /** Returns a skip in the form that every tool knows. */
  public static TestAbortedException asAborted(Throwable skip) {
    if (skip instanceof TestAbortedException aborted) {
      return aborted;
    }
    TestAbortedException aborted =
        new TestAbortedException(Untrusted.message(skip, "aborted"), skip);
    aborted.setStackTrace(Untrusted.frames(skip));
    return aborted;
  }

  private static boolean hasType(Throwable thrown, String name) {
    for (Class<?> type = thrown.getClass(); type != null; type = type.getSuperclass()) {
      if (type.getName().equals(name)) {
        return true;
      }
    }
    return false;
  }

  public static boolean comesFromInterrupt(Throwable thrown) {
    return chain(thrown).stream()
        .anyMatch(
            cause ->
                cause instanceof InterruptedException
                    || cause instanceof InterruptedIOException
                    || cause instanceof ClosedByInterruptException);
  }

  public static boolean comesFromAssertion(Throwable thrown) {
    return chain(thrown).stream().anyMatch(cause -> cause instanceof AssertionError);
  }

  private static List<Throwable> chain(Throwable thrown) {
    List<Throwable> chain = new ArrayList<>();
    for (Throwable at = thrown; at != null && chain.size() < MAX_CAUSES; at = Untrusted.cause(at)) {
      chain.add(at);
    }
    return chain;
  }

  public static Throwable stuck(String message, StackTraceElement[] where) {
    Throwable failure = new TimeoutException(message);
    failure.setStackTrace(where);
    return failure;
  }

  /** Throws anything, since a test may, and it is reported as itself. */
  @SuppressWarnings("unchecked")
  public static <T extends Throwable> RuntimeException rethrow(Throwable thrown) throws T {
    throw (T) thrown;
  }

  /** Drops the engine's frames, and the JDK's frames that only serve them. */
  public static void trim(Throwable failure) {
    for (Throwable at : chain(failure)) {
      Untrusted.setFrames(at, trim(Untrusted.frames(at), at instanceof Mistake));
    }
  }

  private static StackTraceElement[] trim(StackTraceElement[] frames, boolean explainsItself) {
    List<StackTraceElement> kept = new ArrayList<>();
    int userFrames = 0; // the size of kept at its last user frame
    boolean inEngine = false;
    for (StackTraceElement frame : frames) {
      if (Frames.isEngine(frame)) {
        inEngine = true;
        kept.subList(userFrames, kept.size()).clear();
      } else if (!Frames.isJdk(frame)) {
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
