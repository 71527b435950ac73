package dev.ensuite.helpers.services.internal;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finding and running other programs. */
public final class Programs {
  private static final Optional<Path> SETSID = find("setsid");

  private Programs() {}

  /** Looks on this JVM's {@code PATH} and in the system's folders. */
  public static Optional<Path> find(String name) {
    return find(
        name,
        Objects.requireNonNullElse(System.getenv("PATH"), "") + ":/usr/bin:/bin:/usr/sbin:/sbin");
  }

  private static Optional<Path> find(String name, String folders) {
    return Pattern.compile(File.pathSeparator)
        .splitAsStream(folders)
        .filter(folder -> !folder.isEmpty())
        .map(folder -> new File(folder, name))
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
    if (SETSID.isPresent() && !found) {
      throw new IOException(
          "There is no executable program '"
              + program
              + "' "
              + (byPath ? "at " + folder.resolve(program).toAbsolutePath() : "on the PATH")
              + ".");
    }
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

  /** Runs a program to its end, and returns its output, and throws with that unless it succeeds. */
  public static String run(String name, ProcessBuilder builder, InputStream input)
      throws IOException, InterruptedException {
    Child child = Child.start(builder, List.of(), "TERM");
    try {
      child.feed(input);
      if (!child.awaitExit(Duration.ofMinutes(2)) || child.exitCode().orElse(1) != 0) {
        throw new IOException(child.report(name + " failed"));
      }
      return child.output();
    } finally {
      child.stop(Duration.ZERO);
    }
  }
}
