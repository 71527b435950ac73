package dev.ensuite.internal.phase;

import dev.ensuite.internal.failure.Frames;
import java.lang.management.ManagementFactory;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Watches one thread, to tell when it has long been waiting for a connection or for data. */
final class InputWait {
  // A slow answer is likelier than a slow caller, so a read gets more time.
  private static final long ACCEPT_NANOS = TimeUnit.SECONDS.toNanos(1);
  private static final long READ_NANOS = TimeUnit.SECONDS.toNanos(5);

  private static final Pattern ACCEPT = Pattern.compile(".*ServerSocket\\w*\\.accept");
  private static final Pattern READ =
      Pattern.compile(".*(InputStream|Channel|Socket|Selector)\\w*\\.(read\\w*|receive|select)");

  private final Thread thread;
  private @Nullable StackTraceElement call;
  private long since;
  private long work;

  InputWait(Thread thread) {
    this.thread = thread;
  }

  /** Looks at the thread once more, and returns the call that it is stuck in, if it is. */
  @Nullable StackTraceElement stuckIn() {
    StackTraceElement now = null;
    for (StackTraceElement frame : thread.getStackTrace()) {
      if (!Frames.isJdk(frame)) {
        break;
      }
      now = is(ACCEPT, frame) || is(READ, frame) ? frame : now;
    }
    boolean accepts = now != null && is(ACCEPT, now);
    // A reader that gets its data bit by bit is nearly always found waiting too.
    long workNow = now == null || accepts ? 0 : cpuTime();
    if (now == null || !now.equals(call) || workNow != work) {
      call = now;
      work = workNow;
      since = System.nanoTime();
    }
    return System.nanoTime() - since > (accepts ? ACCEPT_NANOS : READ_NANOS) ? call : null;
  }

  private static boolean is(Pattern kind, StackTraceElement frame) {
    return kind.matcher(frame.getClassName() + "." + frame.getMethodName()).matches();
  }

  private long cpuTime() {
    try {
      return ManagementFactory.getThreadMXBean().getThreadCpuTime(thread.getId());
    } catch (LinkageError | UnsupportedOperationException unknown) {
      return 0;
    }
  }
}
