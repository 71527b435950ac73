package dev.ensuite.helpers.services.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/**
 * A program that reads duties, each a line after + or -, and performs the open ones when its input
 * ends. It uses the JDK alone.
 */
public final class Sentry {
  private static final String PROCESS = "1 process ";
  private static final String FOLDER = "2 folder ";
  private static final int TRIES = 100;

  private Sentry() {}

  public static void main(String[] arguments) throws IOException {
    Set<String> duties = new TreeSet<>(); // processes sort before their folders
    try (BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8))) {
      for (String line = in.readLine(); line != null; line = in.readLine()) {
        if (line.startsWith("+")) {
          duties.add(line.substring(1));
        } else if (line.startsWith("-")) {
          duties.remove(line.substring(1));
        }
      }
    } finally {
      duties.forEach(Sentry::perform);
    }
  }

  static String process(ProcessHandle process) {
    return PROCESS + process.pid() + " " + System.currentTimeMillis();
  }

  static String folder(Path folder) {
    return FOLDER + folder.toUri();
  }

  static void perform(String duty) {
    String[] words = duty.split(" ", -1);
    if (duty.startsWith(PROCESS)) {
      kill(Long.parseLong(words[2]), Long.parseLong(words[3]));
      return;
    }
    Path folder = Path.of(URI.create(words[2]));
    File[] pidFiles = folder.toFile().listFiles((parent, name) -> name.endsWith(".pid"));
    for (File file : pidFiles == null ? new File[0] : pidFiles) {
      try {
        String first = Files.readString(file.toPath(), ISO_8859_1).replaceFirst("(?s)\\s.*", "");
        kill(Long.parseLong(first), file.lastModified());
      } catch (IOException | NumberFormatException e) {
        // The server has just ended, or is just starting.
      }
    }
    // Windows keeps a file until the last process that has it open is gone.
    for (int i = 0; i < TRIES && !Folders.remove(folder); i++) {
      pause();
    }
  }

  /** A process that started after the given time only has the same id. */
  private static void kill(long pid, long startedBy) {
    ProcessHandle root = ProcessHandle.of(pid).orElse(null);
    Instant started = root == null ? null : root.info().startInstant().orElse(null);
    if (root == null || started == null || started.toEpochMilli() > startedBy + 2000) {
      return;
    }
    List<ProcessHandle> tree = Stream.concat(Stream.of(root), root.descendants()).toList();
    tree.forEach(ProcessHandle::destroyForcibly);
    for (int i = 0; i < TRIES && tree.stream().anyMatch(Sentry::runs); i++) {
      pause();
    }
  }

  /** An orphan that nobody reaps counts as alive, but has no command any more. */
  static boolean runs(ProcessHandle process) {
    return process.isAlive() && process.info().command().isPresent();
  }

  private static void pause() {
    LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(50));
  }
}
