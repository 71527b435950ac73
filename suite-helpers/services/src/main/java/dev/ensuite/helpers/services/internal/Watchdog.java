package dev.ensuite.helpers.services.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/**
 * Something outside this JVM that kills a process tree or removes a folder: at {@link #close}, or
 * when the JVM has died.
 */
interface Watchdog {
  /** Start it before the process, and then {@link #guard} that. */
  static Watchdog forProcess(String signal) throws IOException {
    return Programs.PORTABLE ? new JavaWatchdog(null) : new ShellWatchdog(signal, "");
  }

  static Watchdog forFolder(Path folder) throws IOException {
    Path whole = folder.toAbsolutePath();
    return Programs.PORTABLE
        ? new JavaWatchdog(whole)
        : new ShellWatchdog("TERM", whole.toString());
  }

  void guard(long pid) throws IOException;

  /** Sends a signal that Java has no call for. Returns false if it cannot. */
  boolean send(String signal, List<ProcessHandle> processes);

  /** Does the work now, and waits a while. Returns false if it is still at work. */
  boolean close();
}
