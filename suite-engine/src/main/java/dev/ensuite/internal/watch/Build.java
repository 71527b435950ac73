package dev.ensuite.internal.watch;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ensuite.internal.classes.ClassFile;
import dev.ensuite.internal.loader.Layer;
import dev.ensuite.internal.watch.Protocol.Unfinished;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URL;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.jspecify.annotations.Nullable;

/**
 * What the watched folders held at one moment. Classes are loaded from here and never from the
 * disk, so a run cannot get them from two builds. Immutable.
 */
final class Build {
  private static final int MAGIC = 0xcafebabe;

  /** {@code listed} is the text of a file in META-INF, where libraries look for classes. */
  private record Resource(String name, Path folder, long sum, String listed) {}

  final List<Path> folders;
  final Stamps stamps;

  /** By binary name. Of two with one name, it has the one that the class path has first. */
  final Map<String, Compiled> classes = new TreeMap<>();

  private final Layer libraries;
  private final Map<Path, Compiled> classFiles = new HashMap<>();
  private final Map<Path, Resource> resources = new HashMap<>();
  private final Set<Path> testFolders = new HashSet<>();
  private @Nullable String unreadable;

  /** Reads only the files that have been written since {@code last}. */
  Build(List<Path> folders, Layer libraries, @Nullable Build last) throws IOException {
    this.folders = folders;
    this.libraries = libraries;
    this.stamps = Stamps.of(folders);
    for (Path folder : folders) {
      for (Path file : stamps.files().keySet()) {
        if (file.startsWith(folder)) {
          add(folder, file, last);
        }
      }
    }
  }

  private void add(Path folder, Path file, @Nullable Build last) {
    String name = folder.relativize(file).toString().replace('\\', '/');
    try {
      if (last != null && Objects.equals(stamps.files().get(file), last.stamps.files().get(file))) {
        classFiles.compute(file, (key, none) -> last.classFiles.get(file));
        resources.compute(file, (key, none) -> last.resources.get(file));
      }
      if (!classFiles.containsKey(file) && !resources.containsKey(file)) {
        read(folder, file, name);
      }
    } catch (IOException e) {
      unreadable = name + " cannot be read: " + e.getMessage();
    }
    Compiled compiled = classFiles.get(file);
    if (compiled != null && classes.putIfAbsent(compiled.name, compiled) == null) {
      if (compiled.knowsTests) {
        testFolders.add(folder);
      }
    }
  }

  private void read(Path folder, Path file, String name) throws IOException {
    if (name.endsWith(".class") && !name.endsWith("module-info.class")) {
      byte[] bytes = Files.readAllBytes(file);
      if (bytes.length < 4 || ByteBuffer.wrap(bytes).getInt() == MAGIC) {
        ClassFile parsed = new ClassFile(bytes);
        if (name.equals(parsed.name + ".class") && !isInJar(parsed.name)) {
          classFiles.put(file, new Compiled(parsed, folder));
          return;
        }
      }
    }
    boolean lists = name.matches("META-INF/(services/.*|[^/]*|.*\\.imports)");
    try (CheckedInputStream in = new CheckedInputStream(Files.newInputStream(file), new CRC32())) {
      String text = lists ? new String(in.readAllBytes(), UTF_8) : "";
      long sum = in.transferTo(OutputStream.nullOutputStream()) << 32;
      resources.put(file, new Resource(name, folder, sum | in.getChecksum().getValue(), text));
    }
  }

  /** Whether the class path has this class in a jar first. */
  boolean isInJar(String className) {
    URL first = libraries.peek(className.replace('.', '/') + ".class");
    return first != null && !first.getProtocol().equals("file");
  }

  boolean isAmongTests(Compiled type) {
    return testFolders.contains(type.folder);
  }

  /** Returns the words in the META-INF files of the folders with tests. */
  Set<String> listedForTests() {
    Set<String> words = new HashSet<>();
    resources.values().stream()
        .filter(resource -> testFolders.contains(resource.folder))
        .forEach(resource -> words.addAll(List.of(resource.listed.split("[\\s,=\\\\]+", -1))));
    return words;
  }

  /** Returns why the build seems to be still at work, if it does. */
  Optional<Unfinished> unfinished(@Nullable Build lastRun) {
    if (unreadable != null) {
      return Optional.of(new Unfinished(unreadable, true));
    }
    List<Compiled> gone = new ArrayList<>(lastRun == null ? List.of() : lastRun.classes.values());
    gone.removeIf(type -> classes.containsKey(type.name));
    for (Compiled type : gone) {
      if (classFiles.values().stream().noneMatch(other -> other.folder.equals(type.folder))) {
        return Optional.of(new Unfinished(type.folder + " has no class", true));
      }
    }
    for (Compiled type : gone) {
      if (classes.values().stream().anyMatch(user -> user.mentioned.contains(type.name))) {
        return Optional.of(new Unfinished(type.name + " is used and is not there", false));
      }
    }
    boolean onlyGone =
        lastRun != null
            && !gone.isEmpty()
            && stamps.changedSince(lastRun.stamps).stream().noneMatch(classFiles::containsKey);
    return onlyGone
        ? Optional.of(new Unfinished("classes have only been deleted", false))
        : Optional.empty();
  }

  /** Returns the names of the resources that have another content, are new or are gone. */
  Set<String> resourcesChangedSince(Build last) {
    Set<String> names = new TreeSet<>();
    for (Path file : stamps.changedSince(last.stamps)) {
      Resource now = resources.get(file);
      Resource then = last.resources.get(file);
      if (!Objects.equals(now, then)) {
        names.add(Objects.requireNonNullElse(now, then).name);
      }
    }
    return names;
  }

  /** Returns the class in a file, if there was one. */
  Optional<Compiled> classIn(Path file) {
    return Optional.ofNullable(classFiles.get(file));
  }
}
