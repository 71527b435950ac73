package dev.ensuite.helpers.postgres;

import dev.ensuite.helpers.services.internal.Resources;
import java.io.IOException;
import java.math.BigInteger;
import java.net.JarURLConnection;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the migration files in a folder and below it, and puts them in version order. */
final class SqlFolder {
  private static final int MAX_BYTES = 256 * 1024 * 1024;

  // V1__a, V1.2__b and V1_2__b as Flyway names them, or 001_a and 20240131-b.
  private static final Pattern VERSION =
      Pattern.compile("[Vv]?(\\d+(?:[._]\\d+)*)__.*|[Vv]?(\\d+(?:\\.\\d+)*)\\D.*");
  // Undo scripts, and the hidden files that editors and archivers leave.
  private static final Pattern LEFT_OUT =
      Pattern.compile("U\\d+(?:[._]\\d+)*__.*|.*[._]down\\.sql|down\\.sql|\\..*");

  private record Entry(String path, List<BigInteger> version, SqlFile file) {}

  private final Map<String, Entry> entries = new TreeMap<>();
  private final String location;

  private SqlFolder(String location) {
    this.location = location;
  }

  static List<SqlFile> read(String location) throws IOException, URISyntaxException {
    String name = location.replaceFirst("^(classpath|filesystem):", "");
    SqlFolder folder = new SqlFolder(name.replaceFirst("/+$", ""));
    boolean found = !location.startsWith("filesystem:") && folder.addFromClassPath();
    if (!found
        && !location.startsWith("classpath:")
        && !name.isBlank()
        && Files.exists(Path.of(name))) {
      folder.addAll(Path.of(name));
      found = true;
    }
    if (!found) {
      throw new IllegalArgumentException(
          "There is no folder '"
              + location
              + "' on the class path or at "
              + Path.of(name).toAbsolutePath()
              + ". Migrations usually go in src/main/resources/db/migration.");
    }
    if (folder.entries.isEmpty()) {
      throw new IllegalArgumentException("The folder '" + location + "' has no .sql file to run.");
    }
    return folder.inOrder();
  }

  /** Test and main resources may each have a part of the folder. The first of a name wins. */
  private boolean addFromClassPath() throws IOException, URISyntaxException {
    String resource = location.replaceFirst("^/+", "");
    List<URL> roots =
        resource.isBlank()
            ? List.of()
            : Collections.list(Resources.loader().getResources(resource));
    for (URL root : roots) {
      if (root.openConnection() instanceof JarURLConnection jar) {
        try (FileSystem archive = FileSystems.newFileSystem(Resources.path(jar.getJarFileURL()))) {
          addAll(archive.getPath(jar.getEntryName()));
        }
      } else {
        addAll(Resources.path(root));
      }
    }
    return !roots.isEmpty();
  }

  private void addAll(Path root) throws IOException {
    try (Stream<Path> files = Files.walk(root, FileVisitOption.FOLLOW_LINKS)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        String name = file.getFileName().toString();
        String path = root.relativize(file).toString().replace('\\', '/');
        if (name.toLowerCase(Locale.ROOT).endsWith(".sql")
            && !LEFT_OUT.matcher(name).matches()
            && !entries.containsKey(path)) {
          String shown = path.isEmpty() ? location : location + "/" + path;
          if (Files.size(file) > MAX_BYTES) {
            throw new IllegalArgumentException(
                shown + " is larger than 256 MB. Split it, or load it in migrate(source -> ...).");
          }
          List<BigInteger> own = version(name);
          entries.put(
              path,
              new Entry(
                  path,
                  own.isEmpty() && !name.startsWith("R__") ? version(path) : own,
                  SqlFile.decode(shown, Files.readAllBytes(file))));
        }
      }
    }
  }

  private static List<BigInteger> version(String name) {
    Matcher version = VERSION.matcher(name);
    if (!version.matches()) {
      return List.of();
    }
    List<BigInteger> parts = new ArrayList<>();
    Pattern.compile("[._]")
        .splitAsStream(version.group(1) != null ? version.group(1) : version.group(2))
        .map(BigInteger::new)
        .forEach(parts::add);
    while (parts.size() > 1 && parts.get(parts.size() - 1).signum() == 0) {
      parts.remove(parts.size() - 1);
    }
    return parts;
  }

  /** Files without a version come last, by name. */
  private List<SqlFile> inOrder() {
    List<Entry> sorted = new ArrayList<>(entries.values());
    sorted.sort(
        Comparator.comparing((Entry entry) -> entry.version.isEmpty())
            .thenComparing(
                (a, b) ->
                    Arrays.compare(
                        a.version.toArray(BigInteger[]::new),
                        b.version.toArray(BigInteger[]::new))));
    Map<List<BigInteger>, Entry> byVersion = new HashMap<>();
    for (Entry entry : sorted) {
      // Other schemes let files share a number, such as a date, and then go by name.
      Entry same =
          entry.path.matches("(.*/)?V[\\d._]+__[^/]*") ? byVersion.put(entry.version, entry) : null;
      if (same != null) {
        throw new IllegalArgumentException(
            same.file.name()
                + " and "
                + entry.file.name()
                + " have the same version. Renumber one of them.");
      }
    }
    return sorted.stream().map(Entry::file).toList();
  }
}
