package example.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Times watch mode from a written class file to the totals, beside a cold JVM on the same class.
 */
final class Reruns {
  private static final String TEST = "example.bookings.BookingsApiTest";

  private final Bookings bookings = Bookings.copy();
  private final Process watcher =
      new ProcessBuilder(
              Path.of(System.getProperty("java.home"), "bin", "java").toString(),
              "-cp",
              // Without the benchmarks' own folder, which is last.
              bookings
                  .classPath()
                  .substring(0, bookings.classPath().lastIndexOf(File.pathSeparator)),
              "dev.ensuite.Ensuite",
              "--watch",
              TEST)
          .redirectErrorStream(true)
          .start();
  private final BufferedReader output = watcher.inputReader(UTF_8);
  private int edition;

  private Reruns() throws IOException {}

  static void compare() throws Exception {
    Reruns reruns = new Reruns();
    try {
      reruns.awaitTotals();
      new Race("bookings, 11 tests")
          .addMeasured("after a change to the test", () -> reruns.edit("test", "BookingsApiTest"))
          .addMeasured("after a change to main code", () -> reruns.edit("main", "BookingsApi"))
          .add("a cold JVM", 1, reruns::cold)
          .run(5);
    } finally {
      reruns.watcher.destroy();
      reruns.watcher.waitFor();
    }
  }

  private double edit(String part, String name) throws IOException {
    String source =
        Files.readString(
            Bookings.SOURCES.resolve("src/" + part + "/java/example/bookings/" + name + ".java"));
    bookings.compile(
        part.equals("main") ? "classes" : "test-classes",
        name,
        source.replaceFirst("}\\s*$", "void edition" + ++edition + "() {} }"));
    long written = System.nanoTime();
    awaitTotals();
    return (System.nanoTime() - written) / 1e6;
  }

  private void awaitTotals() throws IOException {
    StringBuilder said = new StringBuilder();
    String line = output.readLine();
    for (; line != null && !line.matches("\\d+ passed, .*"); line = output.readLine()) {
      said.append(line).append('\n');
    }
    if (line == null || !line.startsWith("11 passed, 0 failed")) {
      throw new IllegalStateException(said + String.valueOf(line));
    }
  }

  private void cold() throws IOException, InterruptedException {
    String said = Jvm.run("-cp", bookings.classPath(), UpTime.class.getName(), TEST);
    if (!said.contains("tally 11 ")) {
      throw new IllegalStateException(said);
    }
  }
}
