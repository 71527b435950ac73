package dev.ensuite.internal.watch;

import dev.ensuite.internal.loader.Layer;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import java.util.zip.ZipFile;

/**
 * This JVM's class path.
 *
 * @param watched its folders, but for those that hold Ensuite itself
 */
record ClassPath(List<Path> entries, List<Path> watched) {
  static ClassPath ofThisJvm() throws IOException {
    List<Path> entries =
        new ArrayList<>(
            Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                .filter(entry -> !entry.isEmpty())
                .map(entry -> Path.of(entry).toAbsolutePath().normalize())
                .distinct()
                .toList());
    if (entries.size() == 1 && Files.isRegularFile(entries.get(0))) {
      entries.addAll(namedBy(entries.get(0)));
    }
    return new ClassPath(
        entries,
        entries.stream()
            .filter(entry -> Layer.isFolder(entry) && !Files.exists(entry.resolve("dev/ensuite")))
            .toList());
  }

  /** Tools put a long class path in a jar's manifest. */
  private static List<Path> namedBy(Path jar) throws IOException {
    try (JarFile file = new JarFile(jar.toFile())) {
      return Optional.ofNullable(file.getManifest())
          .map(manifest -> manifest.getMainAttributes().getValue(Attributes.Name.CLASS_PATH))
          .stream()
          .flatMap(text -> Stream.of(text.strip().split(" +", -1)))
          .map(url -> Path.of(jar.toUri().resolve(url)))
          .toList();
    }
  }

  boolean isWatched(Path file) {
    return watched.stream().anyMatch(file::startsWith);
  }

  /** Returns a file's name as a resource. */
  String nameOf(Path file) {
    return watched.stream()
        .filter(file::startsWith)
        .map(folder -> folder.relativize(file))
        .findFirst()
        .orElse(file.getFileName())
        .toString()
        .replace('\\', '/');
  }

  /** Whether it is a jar that is gone, or is still being written. */
  boolean isUnfinishedJar(Path file) {
    try {
      if (entries.contains(file)) {
        new ZipFile(file.toFile()).close();
      }
      return false;
    } catch (IOException unfinished) {
      return true;
    }
  }
}
