package example.consumers;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The code in the README and the manual is code that the build compiles and runs. */
class DocsIT {
  private static final Path ROOT = Path.of("../..");

  private static List<String> blocks(Path page, String language) throws IOException {
    return Pattern.compile("(?s)```" + language + "\n(.*?)```")
        .matcher(Files.readString(page))
        .results()
        .map(block -> block.group(1))
        .toList();
  }

  private static List<Path> files(String folder, String ending) throws IOException {
    try (Stream<Path> files = Files.walk(ROOT.resolve(folder))) {
      return files.filter(file -> file.toString().endsWith(ending)).toList();
    }
  }

  static String readme(String language) throws IOException {
    return blocks(ROOT.resolve("README.md"), language).get(0);
  }

  static String manual(String page, String language) throws IOException {
    return blocks(ROOT.resolve("docs/" + page + ".md"), language).get(0);
  }

  static void saveSamples(Path dir) throws IOException {
    Files.writeString(
        Files.createDirectories(dir.resolve("src/main/resources/db/migration"))
            .resolve("V1__notes.sql"),
        readme("sql"));
    for (String block : blocks(ROOT.resolve("README.md"), "java")) {
      String name = block.replaceFirst("(?s).*?\\b(?:class|record) (\\w+).*", "$1");
      Path folder = dir.resolve(name.endsWith("Test") ? "src/test/java" : "src/main/java");
      Files.writeString(Files.createDirectories(folder).resolve(name + ".java"), block);
    }
  }

  @Test
  void theReadmesSamplesAndPomWorkInAnEmptyProject(@TempDir Path dir) throws Exception {
    String others =
        Stream.of("redis", "http", "mariadb", "kafka")
            .map(
                name ->
                    "<dependency><groupId>dev.ensuite</groupId><artifactId>suite-helpers-"
                        + name
                        + "</artifactId><version>0.1.0</version><scope>test</scope></dependency>")
            .collect(joining());
    Files.writeString(
        dir.resolve("pom.xml"),
        "<project><modelVersion>4.0.0</modelVersion><groupId>example</groupId><artifactId>empty</artifactId><version>1</version>"
            + readme("xml").replace("</dependencies>", others + "</dependencies>")
            + "</project>");
    saveSamples(dir);
    new Project(dir)
        .maven("test")
        .assertGreen()
        .assertCases(
            "NotesTest.savesANote=passed",
            "NotesTest.startsEmpty=passed",
            "HelpersTest.hasItsOwnServers=passed");
  }

  @Test
  void theManualsMessagesAreTheProductsOwn() throws IOException {
    StringBuilder sources = new StringBuilder();
    for (String folder : List.of("suite-engine", "suite-helpers")) {
      for (Path source : files(folder, ".java")) {
        if (source.toString().contains("/main/")) {
          sources.append(Files.readString(source).replaceAll("\"\\s*\\+\\s*\"", ""));
        }
      }
    }
    assertThat(
            Files.readAllLines(ROOT.resolve("docs/failures.md")).stream()
                .filter(line -> line.startsWith("### `"))
                .flatMap(line -> Stream.of(line.replaceAll("### |`", "").split("…")))
                .map(String::strip))
        .isNotEmpty()
        .allMatch(part -> sources.indexOf(part) >= 0, "is in the source");
  }

  @Test
  void theManualsCodeIsTakenFromTheExamples() throws IOException {
    StringBuilder examples = new StringBuilder();
    for (Path source : files("suite-examples", ".java")) {
      examples.append(Files.readString(source).replaceAll("\\s+", ""));
    }
    List<String> blocks = new ArrayList<>(blocks(ROOT.resolve("README.md"), "java"));
    blocks.removeIf(block -> !block.contains("@SpringBootTest"));
    for (Path page : files("docs", ".md")) {
      blocks.addAll(blocks(page, "java"));
    }
    assertThat(blocks)
        .isNotEmpty()
        .allMatch(block -> examples.indexOf(block.replaceAll("\\s+", "")) >= 0, "is in an example");
  }
}
