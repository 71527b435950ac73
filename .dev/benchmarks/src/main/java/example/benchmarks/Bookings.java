package example.benchmarks;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;

/** A copy of the bookings example's class folders, into which a benchmark compiles. */
record Bookings(Path dir, String classPath) {
  static final Path SOURCES = Path.of("../../suite-examples/bookings");

  static Bookings copy() throws IOException {
    Path dir = Files.createTempDirectory(Path.of("target"), "bookings").toAbsolutePath();
    List<String> entries = new ArrayList<>();
    for (String entry :
        SpringSuites.classPath("bookings", "example.bookings").split(File.pathSeparator, -1)) {
      Path from = Path.of(entry);
      Path to = entry.matches(".*bookings.target.*") ? dir.resolve(from.getFileName()) : from;
      if (!to.equals(from)) {
        try (Stream<Path> files = Files.walk(from)) {
          for (Path file : files.toList()) {
            Files.copy(file, to.resolve(from.relativize(file)));
          }
        }
      }
      entries.addAll(entry.isEmpty() ? List.of() : List.of(to.toString()));
    }
    return new Bookings(dir, String.join(File.pathSeparator, entries));
  }

  /** {@code folder} is {@code classes} or {@code test-classes}. */
  void compile(String folder, String name, String source) throws IOException {
    Path file = Files.writeString(dir.resolve(name + ".java"), source);
    String[] arguments = {
      "-proc:none",
      "-nowarn",
      "-cp",
      classPath,
      "-d",
      dir.resolve(folder).toString(),
      file.toString()
    };
    if (ToolProvider.findFirst("javac").orElseThrow().run(System.out, System.err, arguments) != 0) {
      throw new IllegalStateException(name + " does not compile");
    }
  }
}
