package example.consumers;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;

/**
 * Many Surefire runs of one compiled project, as the modules of one Maven build. Each has its own
 * JVM, reports and verdict, and only Maven's start is shared.
 */
final class Batch {
  /** Judges one run. {@code dir} is its base directory. */
  interface Check {
    void of(Build build, Path dir) throws Exception;
  }

  private static final String HEADING = "\\[INFO] Building run-\\d+ ";

  private final Project compiled;
  private final Map<String, Check> runs = new LinkedHashMap<>();

  Batch(Project compiled) {
    this.compiled = compiled;
  }

  /** Adds a run with properties as {@code -D} takes them, with spaces between. */
  void add(String properties, Check check) {
    assertThat(runs.put(properties, check)).isNull();
  }

  Stream<DynamicTest> run(Path dir, String... arguments) throws Exception {
    List<String> all = List.copyOf(runs.keySet());
    StringBuilder modules = new StringBuilder();
    for (int i = 0; i < all.size(); i++) {
      writeModule(dir.resolve("run-" + i), all.get(i));
      modules.append("<module>run-").append(i).append("</module>");
    }
    Files.writeString(
        dir.resolve("pom.xml"),
        "<project><modelVersion>4.0.0</modelVersion><groupId>example</groupId>"
            + "<artifactId>batch</artifactId><version>1</version><packaging>pom</packaging>"
            + ("<modules>" + modules + "</modules></project>"));
    String log =
        new Project(dir).shell("mvn --fail-at-end -pl '!.' surefire:test \"$@\"", arguments).log();
    String[] parts = log.split(HEADING + "|\\[INFO] Reactor Summary");
    assertThat(parts).as(log).hasSize(all.size() + 2);
    String summary = parts[parts.length - 1];
    return IntStream.range(0, all.size())
        .mapToObj(
            i ->
                DynamicTest.dynamicTest(
                    all.get(i), () -> check(all.get(i), dir, i, parts[i + 1], summary)));
  }

  private void check(String properties, Path dir, int i, String log, String summary)
      throws Exception {
    String name = "run-" + i;
    String verdict = summary.replaceFirst("(?s).*?] " + name + " \\.+ (\\w+).*", "$1");
    assertThat(verdict).isIn("SUCCESS", "FAILURE");
    String errors =
        Stream.of(summary.split("Failed to execute goal"))
            .filter(error -> error.contains(" on project " + name + ":"))
            .collect(Collectors.joining());
    Path module = dir.resolve(name);
    runs.get(properties)
        .of(Build.read(verdict.equals("SUCCESS") ? 0 : 1, log + errors, module), module);
  }

  private void writeModule(Path module, String properties) throws IOException {
    String elements = properties.replaceAll("([^ =]+)=(\\S*)", "<$1>$2</$1>");
    String forTests = elements.replaceAll("<(test|groups|forkCount|surefire[^>]*)>.*?</\\1>", "");
    String surefire = "<version>${surefire.version}</version>";
    Files.writeString(
        Files.createDirectories(module).resolve("pom.xml"),
        Files.readString(compiled.dir().resolve("pom.xml"))
            .replaceFirst("(</groupId>\\s*<artifactId>)\\w+", "$1" + module.getFileName())
            .replaceFirst("<properties>", "$0" + elements)
            .replaceFirst(
                "<build>",
                "$0<testOutputDirectory>"
                    + compiled.dir().resolve("target/test-classes")
                    + "</testOutputDirectory>")
            .replace(
                surefire,
                surefire
                    + "<configuration><systemPropertyVariables>"
                    + forTests
                    + "</systemPropertyVariables></configuration>"));
  }
}
