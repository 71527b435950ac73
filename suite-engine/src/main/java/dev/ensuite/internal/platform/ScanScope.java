package dev.ensuite.internal.platform;

import static java.util.Objects.requireNonNull;

import dev.ensuite.internal.classes.ClassFile;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.JarURLConnection;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * Keeps scans cheap. ClassGraph takes long to load and opens every jar, so it is pointed at the
 * roots that hold the package, and only if some class there could be a suite. In doubt, one could.
 */
final class ScanScope {
  private final Set<String> seen = new HashSet<>();

  private static ClassLoader loader() {
    return Objects.requireNonNullElse(
        Thread.currentThread().getContextClassLoader(), ClassLoader.getSystemClassLoader());
  }

  /** Returns the folders and jars that hold a package, or none if the class loader cannot tell. */
  static List<Path> rootsOf(String packageName) {
    if (System.getProperty("jdk.module.path") != null) {
      return List.of(); // a patched module shows only one of its folders
    }
    List<Path> roots = new ArrayList<>();
    String folder = packageName.replace('.', '/');
    try {
      for (URL url :
          folder.isEmpty() ? List.<URL>of() : Collections.list(loader().getResources(folder))) {
        if (url.getProtocol().equals("file")) {
          roots.add(
              Path.of(url.toURI())
                  .resolve("../".repeat(packageName.split("\\.", -1).length))
                  .normalize());
        } else if (url.openConnection() instanceof JarURLConnection jar
            && folder.equals(jar.getEntryName())) {
          roots.add(Path.of(jar.getJarFileURL().toURI()));
        } else {
          return List.of();
        }
      }
    } catch (IOException | URISyntaxException | RuntimeException e) {
      return List.of();
    }
    return roots;
  }

  boolean mayHoldSuites(List<Path> roots, String packageName) {
    String folder = packageName.replace('.', '/');
    try {
      for (Path root : roots) {
        if (Files.isDirectory(root)
            ? inFolder(root.resolve(folder).toFile())
            : inJar(root, folder)) {
          return true;
        }
      }
      return false;
    } catch (IOException | RuntimeException e) {
      return true;
    }
  }

  private boolean inFolder(File folder) throws IOException {
    for (File file : requireNonNull(folder.listFiles())) {
      if (file.isDirectory()
          ? inFolder(file)
          : file.getName().endsWith(".class") && mayBeSuite(new FileInputStream(file))) {
        return true;
      }
    }
    return false;
  }

  private boolean inJar(Path file, String folder) throws IOException {
    try (ZipFile jar = new ZipFile(file.toFile())) {
      for (ZipEntry entry : Collections.list(jar.entries())) {
        if (entry.getName().startsWith(folder)
            && entry.getName().endsWith(".class")
            && mayBeSuite(jar.getInputStream(entry))) {
          return true;
        }
      }
    }
    return false;
  }

  private boolean mayBeSuite(InputStream classFile) throws IOException {
    ClassFile head;
    try (classFile) {
      head = new ClassFile(classFile.readAllBytes());
    }
    if (head.mentions("Ldev/ensuite/Test;") || head.mentions("Ldev/ensuite/TestSuite;")) {
      return true;
    }
    List<String> around = new ArrayList<>(head.supertypes);
    around.addAll(head.annotations);
    for (String above : around) {
      InputStream next =
          !above.startsWith("java/") && seen.add(above)
              ? loader().getResourceAsStream(above + ".class")
              : null;
      if (next != null && mayBeSuite(next)) {
        return true;
      }
    }
    return false;
  }
}
