package dev.ensuite.internal.scope;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;

/** Makes and removes scopes' folders. */
final class TempDirs {
  private static final int MAX_NAME = 40;

  private TempDirs() {}

  static Path create(String scopeName) {
    String safe = scopeName.replaceAll("[^A-Za-z0-9]+", "-");
    try {
      return Files.createTempDirectory(
          "ensuite-" + safe.substring(0, Math.min(MAX_NAME, safe.length())) + "-");
    } catch (IOException e) {
      throw new UncheckedIOException(
          "Cannot create a folder in " + System.getProperty("java.io.tmpdir"), e);
    }
  }

  /** Removes all that it can, and then throws if anything is left. */
  static void remove(Path root) throws IOException {
    List<IOException> errors = new ArrayList<>();
    remove(root, errors);
    if (!errors.isEmpty()) {
      throw new IOException(
          "Cannot remove the temporary folder " + root + ": " + errors.get(0), errors.get(0));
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
