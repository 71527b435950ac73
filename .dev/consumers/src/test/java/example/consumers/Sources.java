package example.consumers;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/**
 * A project in the package {@code sample}, compiled as an IDE would: only what differs is written.
 */
final class Sources {
  private static final String HEAD =
      """
      package sample;
      import static org.junit.jupiter.api.Assertions.*;
      import java.nio.file.*;
      import java.util.*;
      import org.junit.jupiter.api.*;
      """;

  /** By a class's simple name, or a resource's path. */
  final Map<String, String> main = new TreeMap<>();

  final Map<String, String> test = new TreeMap<>();
  final Path dir;
  private final String libraries;

  Sources(Path dir, String libraries) {
    this.dir = dir;
    this.libraries = libraries;
  }

  Path classes() {
    return dir.resolve("target/classes");
  }

  Path testClasses() {
    return dir.resolve("target/test-classes");
  }

  String classPath() {
    return String.join(
        File.pathSeparator, testClasses().toString(), classes().toString(), libraries);
  }

  void build() throws IOException {
    Path next = dir.resolve("next");
    delete(next);
    compile(main, next.resolve("main"), libraries);
    compile(test, next.resolve("test"), next.resolve("main") + File.pathSeparator + libraries);
    update(next.resolve("main"), classes());
    update(next.resolve("test"), testClasses());
  }

  private void compile(Map<String, String> files, Path out, String classPath) throws IOException {
    List<String> arguments =
        new ArrayList<>(List.of("-proc:none", "-cp", classPath, "-d", out.toString()));
    Files.createDirectories(out);
    for (Map.Entry<String, String> file : files.entrySet()) {
      boolean isClass = !file.getKey().contains(".");
      Path to = isClass ? out.resolveSibling(file.getKey() + ".java") : out.resolve(file.getKey());
      Files.createDirectories(to.getParent());
      Files.writeString(to, (isClass ? HEAD : "") + file.getValue());
      arguments.addAll(isClass ? List.of(to.toString()) : List.of());
    }
    ByteArrayOutputStream said = new ByteArrayOutputStream();
    if (arguments.size() > 5) {
      int code =
          ToolProvider.getSystemJavaCompiler()
              .run(null, said, said, arguments.toArray(String[]::new));
      assertThat(code).as(said.toString()).isZero();
    }
  }

  private static void update(Path from, Path to) throws IOException {
    for (Path file : filesIn(Files.createDirectories(to))) {
      if (!Files.exists(from.resolve(to.relativize(file)))) {
        Files.delete(file);
      }
    }
    for (Path file : filesIn(from)) {
      Path target = to.resolve(from.relativize(file));
      byte[] bytes = Files.readAllBytes(file);
      if (!Files.exists(target) || !Arrays.equals(bytes, Files.readAllBytes(target))) {
        Files.createDirectories(target.getParent());
        Files.write(target, bytes);
      }
    }
  }

  private static List<Path> filesIn(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files.filter(Files::isRegularFile).sorted().toList();
    }
  }

  static void delete(Path folder) throws IOException {
    try (Stream<Path> files = Files.exists(folder) ? Files.walk(folder) : Stream.empty()) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
  }
}
