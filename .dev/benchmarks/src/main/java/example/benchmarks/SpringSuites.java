package example.benchmarks;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Times the bookings example's tests beside the same ones without Ensuite, each in a whole JVM. */
final class SpringSuites {
  private static final int PEER_MILLIS = 20;
  private static final int TABLES = 40;

  /** In milliseconds from the first test's start, and from the JVM's; and in MB. */
  private record Figures(double tests, double whole, double memory) {}

  /** The class runs {@code rounds} tests and one more, and the suite beside it {@code rounds}. */
  private record Way(
      String name, String module, String jupiterClass, int rounds, List<String> options) {
    Way(String name, String module, String jupiterClass, int rounds, String... options) {
      this(name, module, jupiterClass, rounds, List.of(options));
    }
  }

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
    String migrations = "-Dspring.flyway.locations=classpath:db/migration,filesystem:" + folder;
    String parallel = "-Djunit.jupiter.execution.parallel.enabled=";
    table(
        "1,001 tests",
        new Way(
            "the usual way", "bookings-usual", "example.usual.BookingsApiTest", 500, migrations),
        new Way("lanes", "bookings", "example.bookings.BookingsApiTest", 500, migrations),
        new Way("shared", "bookings", "example.bookings.SharedApiTest", 500, migrations));
    table(
        "21 tests",
        new Way(
            "serial",
            "bookings",
            "example.bookings.BookingsApiTest",
            10,
            migrations,
            parallel + false,
            "-Densuite.parallelism=1"),
        new Way(
            "parallel",
            "bookings",
            "example.bookings.BookingsApiTest",
            10,
            migrations,
            parallel + true));
  }

  /** Each ratio is to the first way. */
  private static void table(String title, Way... ways) throws IOException, InterruptedException {
    Map<Way, List<Figures>> rounds = new LinkedHashMap<>();
    for (int round = 0; round < 3; round++) {
      for (Way way : ways) {
        rounds.computeIfAbsent(way, key -> new ArrayList<>()).add(run(way));
      }
    }
    System.out.printf(
        "%n| %s | Once it is up, ms | Whole process, ms | Peak memory, MB |%n|---|--:|--:|--:|%n",
        title);
    List<Figures> first = rounds.values().iterator().next();
    rounds.forEach(
        (way, its) ->
            System.out.printf(
                "| %s | %s | %s | %s |%n",
                way.name,
                cell(its, first, Figures::tests),
                cell(its, first, Figures::whole),
                cell(its, first, Figures::memory)));
  }

  private static String cell(
      List<Figures> its, List<Figures> first, Function<Figures, Double> figure) {
    double own = its.stream().map(figure).sorted().toList().get(its.size() / 2);
    double other = first.stream().map(figure).sorted().toList().get(first.size() / 2);
    return String.format(Locale.ROOT, "%.0f (%.2f)", own, own / other);
  }

  private static Figures run(Way way) throws IOException, InterruptedException {
    String name = way.jupiterClass.substring(0, way.jupiterClass.lastIndexOf('.'));
    List<String> arguments = new ArrayList<>(way.options);
    arguments.addAll(
        List.of(
            "-Drounds=" + way.rounds,
            "-Dpeer.millis=" + PEER_MILLIS,
            "-cp",
            classPath(way.module, name),
            UpTime.class.getName(),
            way.jupiterClass,
            name + ".RepositoriesTest"));
    long start = System.nanoTime();
    String output = Jvm.run(arguments.toArray(String[]::new));
    double whole = (System.nanoTime() - start) / 1e6;
    if (!output.contains("tally " + (2 * way.rounds + 1) + " ")) {
      throw new IllegalStateException("Not every test passed with " + way.name + ":\n" + output);
    }
    return new Figures(
        number(output, "tests took (\\d+)"), whole, number(output, "VmHWM:\\s*(\\d+)") / 1024);
  }

  private static double number(String output, String pattern) {
    return Double.parseDouble(
        Pattern.compile(pattern).matcher(output).results().findFirst().orElseThrow().group(1));
  }

  /** Takes it from Surefire's last report, so that Maven's own time is left out. */
  static String classPath(String module, String name) throws IOException {
    Path report =
        Path.of(
            module.equals("bookings") ? "../../suite-examples" : "..",
            module,
            "target/surefire-reports/TEST-" + name + ".RepositoriesTest.xml");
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
