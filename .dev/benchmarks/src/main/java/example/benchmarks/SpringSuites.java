package example.benchmarks;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Times the bookings example's tests beside the same ones without Ensuite, each in a whole JVM. */
final class SpringSuites {
  private static final int ROUNDS = 500;
  private static final int TABLES = 40;

  /** In milliseconds from the first test's start, and from the JVM's; and in MB. */
  private record Figures(double tests, double whole, double memory) {}

  private SpringSuites() {}

  static void compare() throws Exception {
    Path folder = Files.createDirectories(Path.of("target/more-tables"));
    StringBuilder tables = new StringBuilder();
    for (int i = 2; i < TABLES; i++) {
      tables
          .append("CREATE TABLE other")
          .append(i)
          .append(" (id bigserial PRIMARY KEY, room text REFERENCES room, note text);\n");
    }
    Files.writeString(folder.resolve("V3__more.sql"), tables);
    for (int peerMillis : new int[] {20, 0}) {
      List<Figures> ours = new ArrayList<>();
      List<Figures> usual = new ArrayList<>();
      for (int round = 0; round < 3; round++) {
        ours.add(run("bookings", "example.bookings", folder, peerMillis));
        usual.add(run("bookings-usual", "example.usual", folder, peerMillis));
      }
      System.out.printf(
          "%n| A peer that takes %d ms | Ensuite | The usual way | Ratio |%n|---|--:|--:|--:|%n",
          peerMillis);
      print("once it is up, ms", ours, usual, Figures::tests);
      print("whole process, ms", ours, usual, Figures::whole);
      print("the JVM's peak memory, MB", ours, usual, Figures::memory);
    }
  }

  private static void print(
      String title, List<Figures> ours, List<Figures> usual, Function<Figures, Double> figure) {
    double our = ours.stream().map(figure).sorted().toList().get(ours.size() / 2);
    double their = usual.stream().map(figure).sorted().toList().get(usual.size() / 2);
    System.out.printf(Locale.ROOT, "| %s | %.0f | %.0f | %.2f |%n", title, our, their, our / their);
  }

  private static Figures run(String module, String name, Path moreTables, int peerMillis)
      throws IOException, InterruptedException {
    long start = System.nanoTime();
    String output =
        Jvm.run(
            "-Drounds=" + ROUNDS,
            "-Dpeer.millis=" + peerMillis,
            "-Dspring.flyway.locations=classpath:db/migration,filesystem:" + moreTables,
            "-cp",
            classPath(module, name),
            UpTime.class.getName(),
            name + ".BookingsApiTest",
            name + ".RepositoriesTest");
    double whole = (System.nanoTime() - start) / 1e6;
    if (!output.contains("tally " + (2 * ROUNDS + 1) + " ")) {
      throw new IllegalStateException("Not every test of " + module + " passed:\n" + output);
    }
    return new Figures(
        number(output, "tests took (\\d+)"), whole, number(output, "VmHWM:\\s*(\\d+)") / 1024);
  }

  private static double number(String output, String pattern) {
    return Double.parseDouble(
        Pattern.compile(pattern).matcher(output).results().findFirst().orElseThrow().group(1));
  }

  /** Takes it from Surefire's last report, so that Maven's own time is left out. */
  private static String classPath(String module, String name) throws IOException {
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
    return String.join(File.pathSeparator, classPath.group(1), launcher, own.get(0));
  }
}
