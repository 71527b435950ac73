package dev.ensuite.internal.scope;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * A scope's folder. Beside it lies a file that this JVM keeps locked, so that a later run can tell
 * a killed JVM's folder from one in use, also from another container.
 */
public record TempDir(Path path, FileChannel lock) implements AutoCloseable {
  private static final int MAX_NAME = 40;
  private static final String PREFIX = "ensuite-";
  private static final String LOCK = ".in-use";
  // Closing any channel to a file drops this JVM's lock on it, so ours are told by name.
  private static final String OWN_LOCK = "." + Long.toHexString(System.nanoTime()) + LOCK;
  private static final AtomicBoolean SWEPT = new AtomicBoolean();

  static TempDir create(String scopeName) {
    String safe = scopeName.replaceAll("[^A-Za-z0-9]+", "-");
    try {
      Path path =
          Files.createTempDirectory(
              PREFIX + safe.substring(0, Math.min(MAX_NAME, safe.length())) + "-");
      FileChannel lock =
          FileChannel.open(
              Path.of(path + OWN_LOCK), StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
      try {
        if (lock.tryLock() != null) {
          lock.write(ByteBuffer.allocate(1)); // an empty file has not been locked yet
        }
      } catch (IOException noLocksHere) {
        // The file stays empty, and no other run touches the folder.
      }
      return new TempDir(path, lock);
    } catch (IOException e) {
      throw new UncheckedIOException(
          "Cannot create a folder in " + System.getProperty("java.io.tmpdir"), e);
    }
  }

  /** Removes all that it can, and then throws if anything is left. */
  @Override
  public void close() throws IOException {
    List<IOException> errors = new ArrayList<>();
    remove(path, errors);
    lock.close();
    if (!errors.isEmpty()) {
      throw new IOException(
          "Cannot remove the temporary folder " + path + ": " + errors.get(0), errors.get(0));
    }
    Files.deleteIfExists(Path.of(path + OWN_LOCK));
  }

  /** Removes the folders of this user's JVMs that have died. Only the first call does anything. */
  public static void removeLeftOvers() {
    File temp = new File(System.getProperty("java.io.tmpdir"));
    String[] names = SWEPT.getAndSet(true) ? null : temp.list();
    for (String name : names == null ? new String[0] : names) {
      if (name.startsWith(PREFIX) && name.endsWith(LOCK) && !name.endsWith(OWN_LOCK)) {
        removeIfDead(temp.toPath().resolve(name));
      }
    }
  }

  private static void removeIfDead(Path file) {
    Path folder = file.resolveSibling(String.valueOf(file.getFileName()).replaceFirst("\\..*", ""));
    List<IOException> errors = new ArrayList<>();
    try {
      try (FileChannel lock =
          FileChannel.open(file, StandardOpenOption.WRITE, LinkOption.NOFOLLOW_LINKS)) {
        if (lock.size() == 0 || lock.tryLock() == null || !isOurs(file)) {
          return;
        }
        if (Files.exists(folder, LinkOption.NOFOLLOW_LINKS) && isOurs(folder)) {
          remove(folder, errors);
        }
      }
      if (errors.isEmpty()) {
        Files.deleteIfExists(file);
      }
    } catch (IOException | OverlappingFileLockException e) {
      // It is another user's, or another run is removing it.
    }
  }

  private static boolean isOurs(Path path) throws IOException {
    Path probe = Files.createTempFile(PREFIX, "");
    try {
      return Files.getOwner(probe).equals(Files.getOwner(path, LinkOption.NOFOLLOW_LINKS));
    } finally {
      Files.delete(probe);
    }
  }

  private static void remove(Path path, List<IOException> errors) {
    try {
      BasicFileAttributes kind =
          Files.readAttributes(path, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
      // A Windows junction is a directory and "other" at once.
      if (kind.isDirectory() && !kind.isOther()) {
        File folder = path.toFile();
        folder.setReadable(true);
        folder.setWritable(true);
        folder.setExecutable(true);
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(path)) {
          entries.forEach(entry -> remove(entry, errors));
        }
      } else if (kind.isRegularFile() && File.separatorChar == '\\') {
        path.toFile().setWritable(true); // Windows keeps read-only files
      }
      Files.delete(path);
    } catch (NoSuchFileException e) {
      // The test has removed it.
    } catch (IOException e) {
      errors.add(e);
    }
  }
}
