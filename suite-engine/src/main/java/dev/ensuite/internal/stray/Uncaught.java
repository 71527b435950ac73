package dev.ensuite.internal.stray;

import dev.ensuite.internal.config.Settings;
import dev.ensuite.internal.context.Carrier;
import dev.ensuite.internal.context.Owner;
import dev.ensuite.internal.failure.Failures;
import dev.ensuite.internal.failure.Messages;
import dev.ensuite.internal.failure.StandIns;
import dev.ensuite.internal.failure.Untrusted;
import dev.ensuite.internal.tree.ScopeExit;
import dev.ensuite.internal.tree.ScopeNode;
import org.jspecify.annotations.Nullable;

/**
 * Hears of threads that die of an exception. Those that tests start are in {@link #GROUP}, which
 * hears even if the application has replaced the default handler. The default handler hears the
 * rest: virtual threads, and those of another engine's tests.
 */
public final class Uncaught implements Thread.UncaughtExceptionHandler {
  public static final ThreadGroup GROUP =
      new ThreadGroup(topGroup(), "ensuite") {
        @Override
        public void uncaughtException(Thread thread, Throwable thrown) {
          new Uncaught(Thread.getDefaultUncaughtExceptionHandler())
              .uncaughtException(thread, thrown);
        }
      };

  // Handlers call each other, so one death may come by twice.
  private static final ThreadLocal<@Nullable Throwable> TAKEN = new ThreadLocal<>();

  private static int runs; // guarded by the class

  private final Thread.@Nullable UncaughtExceptionHandler next;

  private Uncaught(Thread.@Nullable UncaughtExceptionHandler next) {
    this.next = next;
  }

  private static ThreadGroup topGroup() {
    ThreadGroup group = Thread.currentThread().getThreadGroup();
    while (group.getParent() != null) {
      group = group.getParent();
    }
    return group;
  }

  public static synchronized void runBegins() {
    Thread.UncaughtExceptionHandler current = Thread.getDefaultUncaughtExceptionHandler();
    runs++;
    if (!(current instanceof Uncaught)) {
      Thread.setDefaultUncaughtExceptionHandler(new Uncaught(current));
    }
  }

  public static synchronized void runEnds() {
    if (--runs == 0 && Thread.getDefaultUncaughtExceptionHandler() instanceof Uncaught ours) {
      Thread.setDefaultUncaughtExceptionHandler(ours.next);
    }
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // a user's equals cannot be trusted
  public void uncaughtException(Thread thread, Throwable thrown) {
    if (TAKEN.get() != thrown && take(thread, thrown)) {
      TAKEN.set(thrown);
    }
    if (next != null) {
      next.uncaughtException(thread, thrown);
    } else if (TAKEN.get() != thrown) {
      System.err.print(
          "Exception in thread \"" + thread.getName() + "\" " + StandIns.trace(thrown));
    }
  }

  /** Returns whether some scope has taken note of it. */
  private static boolean take(Thread thread, Throwable thrown) {
    if (Failures.unwrap(thrown) instanceof ScopeExit) {
      return true; // it follows a failure that has been recorded
    }
    Owner wrapped = Carrier.sourceOf(thrown);
    if (wrapped != null && !Failures.comesFromInterrupt(thrown)) {
      wrapped.taskFailed(thrown);
      return true;
    }
    ScopeNode starter = wrapped instanceof ScopeNode scope ? scope : Origins.ofThisThread();
    StackTraceElement[] frames = Untrusted.frames(thrown);
    ScopeNode blamed = wrapped != null ? starter : Suspects.blamed(starter, frames);
    blamed = blamed != null && blamed.root().hasEnded() ? blamed.heir() : blamed;
    if (blamed == null || blamed.root().hasEnded()) {
      return false;
    }
    boolean fails = blamed.settings().uncaughtFails && !Failures.isSkip(thrown);
    if (!fails && !Failures.comesFromAssertion(thrown)) {
      blamed.note(
          Messages.withTrace(
              "Ensuite warning: the thread '"
                  + thread.getName()
                  + "' of "
                  + blamed
                  + " died. To make that a failure, set "
                  + Settings.UNCAUGHT
                  + "=fail.",
              thrown));
    } else if (blamed == starter || Suspects.wrote(blamed, frames)) {
      blamed.absorb(thrown);
    } else {
      blamed.fail(
          Failures.explained(
              "A task failed on the pool's thread '"
                  + thread.getName()
                  + "', and its test is not known. Submit tasks through"
                  + " Context.propagating(executor). The failure: ",
              thrown));
    }
    return true;
  }
}
