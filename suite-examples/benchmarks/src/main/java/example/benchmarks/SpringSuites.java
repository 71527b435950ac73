package example.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import example.benchmarks.engines.PlatformMain;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Times the bookings example's suites beside the same tests without Ensuite, each in a whole JVM.
 */
final class SpringSuites {
  private SpringSuites() {}

  static void compare() throws Exception {
    for (int rounds : new int[] {10, 500}) {
      new Race((2 * rounds + 1) + " Spring Boot tests")
          .add("Ensuite", 1, () -> run("bookings", "example.bookings", rounds))
          .add("the usual way", 1, () -> run("bookings-usual", "example.usual", rounds))
          .run(3);
    }
  }

  /** Takes the class path from Surefire's last report, so that Maven's own time is left out. */
  private static void run(String module, String name, int rounds)
      throws IOException, InterruptedException {
    Path report =
        Path.of("..", module, "target/surefire-reports/TEST-" + name + ".RepositoriesTest.xml");
    Matcher classPath =
        Pattern.compile("name=\"surefire.test.class.path\" value=\"([^\"]+)")
            .matcher(Files.exists(report) ? Files.readString(report) : "");
    if (!classPath.find()) {
      throw new IllegalStateException("Run mvn verify first: there is no class path in " + report);
    }
    String own = System.getProperty("java.class.path").split(File.pathSeparator, -1)[0];
    String launcher =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
            .filter(jar -> jar.contains("junit-platform-launcher"))
            .findFirst()
            .orElseThrow();
    Process jvm =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Drounds=" + rounds,
                "-cp",
                String.join(File.pathSeparator, classPath.group(1), launcher, own),
                PlatformMain.class.getName(),
                name + ".BookingsApiTest",
                name + ".RepositoriesTest")
            .redirectErrorStream(true)
            .start();
    String output = new String(jvm.getInputStream().readAllBytes(), UTF_8);
    if (jvm.waitFor() != 0 || !output.contains("tally " + (2 * rounds + 1) + " ")) {
      throw new IllegalStateException("Not every test of " + module + " passed:\n" + output);
    }
  }
}
