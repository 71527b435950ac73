package dev.ensuite.helpers.services.internal.migration;

import dev.ensuite.helpers.services.internal.Resources;
import dev.ensuite.helpers.services.spi.SqlDialect;
import java.io.IOException;
import java.net.JarURLConnection;
import java.net.URL;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a user has named: folders or one file, and the files that are there. */
record Location(SqlDialect dialect, String given, List<Root> roots, ClassLoader loader) {
  private static final int MAX_BYTES = 256 * 1024 * 1024;
  private static final Pattern READ =
      Pattern.compile("(?i).*\\.(sql|conf|toml|xml|ya?ml|json|plan|properties|class|csv|tsv)");

  /** Where MyBatis keeps its variables, seen from its folder of scripts. */
  static final String ENVIRONMENT = "../environments/development.properties";

  /**
   * One folder or file.
   *
   * @param disk null if it is on the class path
   */
  record Root(String name, @Nullable Path disk, boolean isFile, List<Entry> entries) {}

  static Location read(SqlDialect dialect, String given) throws IOException {
    Root whole = find(dialect, given);
    List<Root> roots = new ArrayList<>();
    for (String part : whole == null ? given.split("\\s*,\\s*", -1) : new String[] {given}) {
      Root root = whole == null ? find(dialect, part) : whole;
      if (root == null) {
        throw new IllegalArgumentException(
            "There is no folder '"
                + part
                + "', or file of that name, on the class path or at "
                + Path.of(bare(part)).toAbsolutePath()
                + ". Migrations usually go in src/main/resources/db/migration.");
      }
      roots.add(root);
    }
    return new Location(dialect, given, roots, Resources.loader());
  }

  Vendor vendor() {
    return new Vendor(dialect.name());
  }

  List<Entry> entries() {
    return roots.stream().flatMap(root -> root.entries.stream()).toList();
  }

  /** Whether a tool reads this kind of file, so that its entry has its bytes. */
  static boolean isRead(String path) {
    return READ.matcher(path).matches();
  }

  boolean isOneFile() {
    return roots.size() == 1 && roots.get(0).isFile;
  }

  boolean has(String className) {
    return loader.getResource(className.replace('.', '/') + ".class") != null;
  }

  private static String bare(String location) {
    return location.replaceFirst("^(classpath|filesystem):", "").replaceFirst("(?<=.)/+$", "");
  }

  /** Test and main resources may each have a part of a folder. The first file of a name wins. */
  private static @Nullable Root find(SqlDialect dialect, String location) throws IOException {
    String name = bare(location);
    String resource = name.replaceFirst("^/+", "");
    Map<String, Entry> entries = new TreeMap<>();
    List<URL> urls =
        resource.isBlank() || location.startsWith("filesystem:")
            ? List.of()
            : Collections.list(Resources.loader().getResources(resource));
    boolean isFile = false;
    for (URL url : urls) {
      if (url.openConnection() instanceof JarURLConnection jar) {
        try (FileSystem archive = FileSystems.newFileSystem(Resources.path(jar.getJarFileURL()))) {
          isFile = add(dialect, archive.getPath(jar.getEntryName()), name, entries);
        }
      } else {
        isFile = add(dialect, Resources.path(url), name, entries);
      }
    }
    if (!urls.isEmpty()) {
      return new Root(resource, null, isFile, List.copyOf(entries.values()));
    }
    if (location.startsWith("classpath:") || name.isBlank() || !Files.exists(Path.of(name))) {
      return null;
    }
    Path disk = Path.of(name).toAbsolutePath().normalize();
    // Java migrations are compiled into the class path's twin of a folder of resources.
    String twinName = disk.toString().replace('\\', '/').replaceFirst(".*/src/\\w+/resources/", "");
    Root twin =
        twinName.length() < disk.toString().length()
            ? find(dialect, "classpath:" + twinName)
            : null;
    if (twin != null && twin.entries.stream().anyMatch(Selection::isJavaMigration)) {
      return twin;
    }
    return new Root(name, disk, add(dialect, disk, name, entries), List.copyOf(entries.values()));
  }

  /** Returns whether the root is a file. */
  private static boolean add(SqlDialect dialect, Path root, String name, Map<String, Entry> entries)
      throws IOException {
    if (Files.isRegularFile(root)) {
      String file = String.valueOf(root.getFileName());
      entries.putIfAbsent(file, new Entry(dialect, file, name, bytes(root, name)));
      return true;
    }
    List<Path> files;
    try (Stream<Path> all = Files.walk(root, FileVisitOption.FOLLOW_LINKS)) {
      files = new ArrayList<>(all.filter(file -> !Files.isDirectory(file)).toList());
    }
    if (root.endsWith("scripts") && Files.exists(root.resolve(ENVIRONMENT))) {
      entries.put(
          ENVIRONMENT,
          new Entry(dialect, ENVIRONMENT, name, Files.readAllBytes(root.resolve(ENVIRONMENT))));
    }
    for (Path file : files) {
      String path = root.relativize(file).toString().replace('\\', '/');
      // Editors and archivers leave hidden files.
      if (!file.getFileName().toString().startsWith(".") && !entries.containsKey(path)) {
        String shown = name + "/" + path;
        entries.put(
            path, new Entry(dialect, path, shown, isRead(path) ? bytes(file, shown) : new byte[0]));
      }
    }
    return false;
  }

  private static byte[] bytes(Path file, String shown) throws IOException {
    if (!Files.exists(file)) {
      throw new IllegalArgumentException(
          shown + " is a link that leads nowhere. Mend or remove it.");
    }
    if (Files.size(file) > MAX_BYTES) {
      throw new IllegalArgumentException(
          shown + " is larger than 256 MB. Split it, or load it in migrate(source -> ...).");
    }
    return Files.readAllBytes(file);
  }
}
