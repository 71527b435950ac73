package dev.ensuite.helpers.services.internal;

import java.io.File;
import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;

/** Permissions where the file system has them, and removal. It uses the JDK alone. */
public final class Folders {
  public static final String SETTING = "ensuite.servers.folder";
  static final boolean POSIX =
      FileSystems.getDefault().supportedFileAttributeViews().contains("posix");

  private Folders() {}

  static FileAttribute<?>[] mode(String mode) {
    return POSIX
        ? new FileAttribute<?>[] {
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(mode))
        }
        : new FileAttribute<?>[0];
  }

  public static void setMode(Path path, String mode) throws IOException {
    if (POSIX) {
      Files.setPosixFilePermissions(path, PosixFilePermissions.fromString(mode));
    }
  }

  /** Removes what it can, without following links. Returns whether all is gone. */
  static boolean remove(Path path) {
    File file = path.toFile();
    File[] entries = Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS) ? file.listFiles() : null;
    for (File entry : entries == null ? new File[0] : entries) {
      remove(entry.toPath());
    }
    return file.delete() || !Files.exists(path, LinkOption.NOFOLLOW_LINKS);
  }
}
