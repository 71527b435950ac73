package dev.ensuite.helpers.services.internal;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finding and running other programs. */
public final class Programs {
  /** Whether to do without a shell, as on Windows. The property lets tests do so anywhere. */
  static final boolean PORTABLE =
      File.separatorChar == '\\'
          || !new File("/bin/sh").canExecute()
          || Boolean.getBoolean("dev.ensuite.portable");

  private static final Optional<Path> SETSID = PORTABLE ? Optional.empty() : find("setsid");

  private Programs() {}

  /** Looks on this JVM's {@code PATH} and in the system's folders. */
  public static Optional<Path> find(String name) {
    return find(
        name,
        String.join(
            File.pathSeparator,
            Objects.requireNonNullElse(System.getenv("PATH"), ""),
            "/usr/bin",
            "/bin",
            "/usr/sbin",
            "/sbin"));
  }

  private static Optional<Path> find(String name, String folders) {
    return Pattern.compile(File.pathSeparator)
        .splitAsStream(folders)
        .filter(folder -> !folder.isEmpty())
        .flatMap(folder -> Stream.of(new File(folder, name), new File(folder, name + ".exe")))
        .filter(file -> file.isFile() && file.canExecute())
        .map(File::toPath)
        .findFirst();
  }

  /** Behind setsid, a missing program would start without an error and only then exit. */
  static void requireProgram(ProcessBuilder builder) throws IOException {
    String program = builder.command().get(0);
    Path folder = builder.directory() == null ? Path.of("") : builder.directory().toPath();
    boolean byPath = program.contains("/");
    boolean found =
        byPath
            ? Files.isRegularFile(folder.resolve(program))
                && Files.isExecutable(folder.resolve(program))
            : find(program, builder.environment().getOrDefault("PATH", "/bin:/usr/bin"))
                .isPresent();
    if (byPath && !found && isForbiddenByMount(folder.resolve(program))) {
      throw new IOException(
          "Cannot run "
              + program
              + ", though it is marked as executable: its file system is mounted noexec. Set "
              + Folders.SETTING
              + " to a folder where programs may run.");
    }
    if (SETSID.isPresent() && !found) {
      throw new IOException(
          "There is no executable program '"
              + program
              + "' "
              + (byPath ? "at " + folder.resolve(program).toAbsolutePath() : "on the PATH")
              + ".");
    }
  }

  private static boolean isForbiddenByMount(Path program) throws IOException {
    return Folders.POSIX
        && Files.isRegularFile(program)
        && Files.getPosixFilePermissions(program).contains(PosixFilePermission.OTHERS_EXECUTE);
  }

  /**
   * Makes the program the leader of a process group, where the system can. Ctrl-C then leaves it to
   * the orderly teardown, and its orphans can still be found.
   */
  static List<String> inOwnGroup(List<String> command) {
    return Stream.concat(SETSID.map(Path::toString).stream(), command.stream()).toList();
  }

  /** Waits even if interrupted, and keeps the flag. Returns whether the process has exited. */
  static boolean awaitExit(Process process, Duration limit) {
    long deadline = System.nanoTime() + limit.toNanos();
    boolean interrupted = false;
    while (process.isAlive() && deadline - System.nanoTime() > 0) {
      try {
        process.waitFor(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    return !process.isAlive();
  }
}
