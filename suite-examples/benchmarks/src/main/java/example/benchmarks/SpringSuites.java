package example.benchmarks;

import example.benchmarks.engines.PlatformMain;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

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
    List<String> own = Jvm.classPath();
    String launcher =
        own.stream()
            .filter(jar -> jar.contains("junit-platform-launcher"))
            .findFirst()
            .orElseThrow();
    String output =
        Jvm.run(
            "-Drounds=" + rounds,
            "-cp",
            String.join(File.pathSeparator, classPath.group(1), launcher, own.get(0)),
            PlatformMain.class.getName(),
            name + ".BookingsApiTest",
            name + ".RepositoriesTest");
    if (!output.contains("tally " + (2 * rounds + 1) + " ")) {
      throw new IllegalStateException("Not every test of " + module + " passed:\n" + output);
    }
  }
}
