package dev.ensuite.helpers.services.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A watchdog that needs no shell. All share one small JVM, which runs {@link Sentry}. */
final class JavaWatchdog implements Watchdog {
  // Guarded by the class.
  private static @Nullable Process sentry;

  // Guarded by this.
  private final List<String> duties = new ArrayList<>();

  JavaWatchdog(@Nullable Path folder) throws IOException {
    tell("");
    if (folder != null) {
      take(Sentry.folder(folder));
    }
  }

  private static synchronized void tell(String line) throws IOException {
    if (sentry == null) {
      Path code = Resources.path(Sentry.class.getProtectionDomain().getCodeSource().getLocation());
      ProcessBuilder builder =
          new ProcessBuilder(
              Path.of(System.getProperty("java.home"), "bin", "java").toString(),
              "-Xrs",
              "-Xmx16m",
              "-XX:+UseSerialGC",
              "-XX:TieredStopAtLevel=1",
              "-XX:-UsePerfData",
              "-cp",
              code.toString(),
              Sentry.class.getName());
      builder
          .environment()
          .keySet()
          .removeAll(List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"));
      sentry =
          builder.redirectErrorStream(true).redirectOutput(ProcessBuilder.Redirect.DISCARD).start();
    }
    sentry.getOutputStream().write((line + "\n").getBytes(UTF_8));
    sentry.getOutputStream().flush();
  }

  private synchronized void take(String duty) throws IOException {
    duties.add(duty);
    tell("+" + duty);
  }

  @Override
  public void guard(long pid) throws IOException {
    Optional<ProcessHandle> process = ProcessHandle.of(pid);
    if (process.isPresent()) {
      take(Sentry.process(process.get()));
    }
  }

  @Override
  public boolean send(String signal, List<ProcessHandle> processes) {
    return false;
  }

  @Override
  public synchronized boolean close() {
    for (String duty : duties) {
      Sentry.perform(duty);
      try {
        tell("-" + duty);
      } catch (IOException e) {
        // Ctrl-C has ended the sentry, and its work is done.
      }
    }
    duties.clear();
    return true;
  }
}
