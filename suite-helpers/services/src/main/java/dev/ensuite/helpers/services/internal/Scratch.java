package dev.ensuite.helpers.services.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;

/** A folder that only its owner can enter, and that cannot outlive this JVM. */
public final class Scratch implements AutoCloseable {
  private final Path path;
  private final Watchdog watchdog;

  /** The name is chosen and guarded before the folder exists. */
  public Scratch(Path parent, String kind) throws IOException {
    path = parent.resolve("ensuite-" + kind + "-" + UUID.randomUUID().toString().substring(19));
    watchdog = Watchdog.forFolder(path);
    try {
      Files.createDirectory(path, Folders.mode("rwx------"));
    } catch (IOException | RuntimeException e) {
      watchdog.close();
      throw e;
    }
  }

  public Path path() {
    return path;
  }

  @Override
  public void close() throws IOException {
    if (!watchdog.close()) {
      System.err.println(
          "Ensuite warning: removing " + path + " is slow, and goes on in the background.");
    } else if (Files.exists(path)) {
      throw new IOException("Cannot remove " + path);
    }
  }
}
