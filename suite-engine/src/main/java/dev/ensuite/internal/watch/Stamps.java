package dev.ensuite.internal.watch;

import java.io.IOException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;

/**
 * The size, time and identity of each file. The JDK's watch service would lose a folder that the
 * build deletes, and takes seconds on macOS.
 */
record Stamps(Map<Path, Object> files) {
  /** A root is a file or a folder, and need not exist. */
  static Stamps of(List<Path> roots) throws IOException {
    Map<Path, Object> files = new HashMap<>();
    SimpleFileVisitor<Path> visitor =
        new SimpleFileVisitor<>() {
          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes its) {
            files.put(file, Arrays.asList(its.size(), its.lastModifiedTime(), its.fileKey()));
            return FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFileFailed(Path file, IOException justDeleted) {
            return FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult postVisitDirectory(Path folder, IOException justDeleted) {
            return FileVisitResult.CONTINUE;
          }
        };
    for (Path root : roots) {
      Files.walkFileTree(root, Set.of(FileVisitOption.FOLLOW_LINKS), Integer.MAX_VALUE, visitor);
    }
    return new Stamps(files);
  }

  /** Returns the files that have been written, added or deleted. */
  Set<Path> changedSince(Stamps earlier) {
    Set<Path> changed = new TreeSet<>();
    for (Stamps either : List.of(this, earlier)) {
      for (Path file : either.files.keySet()) {
        if (!Objects.equals(files.get(file), earlier.files.get(file))) {
          changed.add(file);
        }
      }
    }
    return changed;
  }
}
