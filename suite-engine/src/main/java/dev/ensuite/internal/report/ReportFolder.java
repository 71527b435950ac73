package dev.ensuite.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.stream.Collectors;

/**
 * A report on disk: a file for each suite, one under {@code runs} for each run that ended, and the
 * page.
 */
public final class ReportFolder {
  private static final String RUNS = "runs";
  private static final int MAX_NAME = 180;

  private final Path folder;

  public ReportFolder(Path folder) {
    this.folder = folder.toAbsolutePath().normalize();
  }

  public Path page() {
    return folder.resolve("index.html");
  }

  Path pathOf(String suite) {
    return folder.resolve(fileName(suite));
  }

  /** Any name gives a file of its own inside the folder, in any locale. */
  private static String fileName(String name) {
    String plain = name.replaceAll("[^\\w.$-]", "_");
    return plain.equals(name) && name.length() <= MAX_NAME
        ? name + ".json"
        : plain.substring(0, Math.min(plain.length(), MAX_NAME))
            + "-"
            + UUID.nameUUIDFromBytes(name.getBytes(UTF_8))
            + ".json";
  }

  void write(ReportFile file) throws IOException {
    Path target =
        file.suite().isEmpty()
            ? folder.resolve(RUNS).resolve(fileName(file.attempts().get(0).run()))
            : pathOf(file.suite());
    replace(target, file.appendTo(new StringBuilder()));
  }

  private static void replace(Path file, CharSequence content) throws IOException {
    Path draft =
        Files.createDirectories(file.getParent()).resolve("." + UUID.randomUUID() + ".tmp");
    try {
      Files.writeString(draft, content);
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  /** Takes out the results of classes that have changed or gone. */
  public void forget(Collection<String> suites) throws IOException {
    boolean any = false;
    for (String suite : suites) {
      any |= Files.deleteIfExists(pathOf(suite));
    }
    if (any) {
      writePage(List.of());
    }
  }

  /** Reads the files at the top of the folder, and adds a message for each that it cannot. */
  List<ReportFile> suites(List<String> problems) {
    return readAll(folder, problems).values().stream()
        .filter(file -> !file.suite().isEmpty())
        .toList();
  }

  private Map<Path, ReportFile> runs(List<String> problems) {
    return Files.isDirectory(folder.resolve(RUNS))
        ? readAll(folder.resolve(RUNS), problems)
        : Map.of();
  }

  private static Map<Path, ReportFile> readAll(Path folder, List<String> problems) {
    Map<Path, ReportFile> files = new TreeMap<>();
    try (DirectoryStream<Path> paths = Files.newDirectoryStream(folder, "[!.]*.json")) {
      for (Path path : paths) {
        try {
          files.put(path, ReportFile.read(path));
        } catch (IOException e) {
          problems.add(String.valueOf(e.getMessage()));
        }
      }
    } catch (IOException e) {
      problems.add("The folder " + folder + " cannot be read: " + e + ".");
    }
    return files;
  }

  /** Copies other reports here and writes the page. Returns what could not be read. */
  public List<String> merge(List<Path> others) throws IOException {
    List<String> problems = new ArrayList<>();
    Map<String, SortedSet<Attempt>> bySuite = new TreeMap<>();
    for (Path other : others) {
      ReportFolder source = new ReportFolder(other);
      List<ReportFile> suites = source.suites(problems);
      suites.forEach(
          file ->
              bySuite
                  .computeIfAbsent(
                      file.suite(),
                      suite ->
                          new TreeSet<>(
                              Comparator.comparing(Attempt::start).thenComparing(Attempt::run)))
                  .addAll(file.attempts()));
      for (ReportFile run : source.runs(problems).values()) {
        write(run);
      }
    }
    if (bySuite.isEmpty()) {
      problems.add("There is no suite's file at the top of " + others + ".");
    }
    for (Map.Entry<String, SortedSet<Attempt>> suite : bySuite.entrySet()) {
      write(new ReportFile(suite.getKey(), List.copyOf(suite.getValue())));
    }
    return writePage(problems);
  }

  /** Writes the page from all the files here. Returns the known problems and those that it met. */
  List<String> writePage(List<String> known) throws IOException {
    Path lock = Files.createDirectories(folder.resolve(RUNS)).resolve(".lock");
    // Forks take turns, so the last page has read every file. A JVM may hold the lock only once.
    synchronized (ReportFolder.class) {
      try (FileChannel channel =
          FileChannel.open(lock, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
        channel.lock();
        List<String> problems = new ArrayList<>(known);
        // Runs first: one that has ended has written all of its suites.
        Map<Path, ReportFile> runs = runs(problems);
        List<ReportFile> files = new ArrayList<>(suites(problems));
        Set<String> current =
            files.stream()
                .flatMap(file -> file.attempts().stream())
                .map(Attempt::run)
                .collect(Collectors.toSet());
        for (Map.Entry<Path, ReportFile> run : runs.entrySet()) {
          if (current.contains(run.getValue().attempts().get(0).run())) {
            files.add(run.getValue());
          } else {
            Files.deleteIfExists(run.getKey()); // later runs have replaced all of its suites
          }
        }
        List<String> distinct = problems.stream().distinct().toList();
        replace(page(), Page.of(files, distinct));
        return distinct;
      }
    }
  }
}
