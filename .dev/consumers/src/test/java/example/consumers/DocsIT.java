package example.consumers;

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

  @Test
  void theReadmesSuiteAndPomWorkInAnEmptyProject(@TempDir Path dir) throws Exception {
    Path readme = ROOT.resolve("README.md");
    Files.writeString(
        dir.resolve("pom.xml"),
        "<project><modelVersion>4.0.0</modelVersion><groupId>example</groupId><artifactId>empty</artifactId><version>1</version>"
            + blocks(readme, "xml").get(0)
            + "</project>");
    Files.writeString(
        Files.createDirectories(dir.resolve("src/test/java")).resolve("NotesTest.java"),
        blocks(readme, "java").get(0));
    new Project(dir)
        .maven("test")
        .assertGreen()
        .assertCases(
            "NotesTest.commitsInPrivate/tea=passed", "NotesTest.commitsInPrivate/milk=passed");
  }

  @Test
  void theManualsCodeIsTakenFromTheExamples() throws IOException {
    StringBuilder examples = new StringBuilder();
    for (Path source :
        Stream.concat(
                files("suite-examples/shop/src", ".java").stream(),
                files("suite-examples/bookings/src", ".java").stream())
            .toList()) {
      examples.append(Files.readString(source).replaceAll("\\s+", ""));
    }
    List<String> blocks = new ArrayList<>();
    for (Path page : files("docs", ".md")) {
      blocks.addAll(blocks(page, "java"));
    }
    assertThat(blocks)
        .isNotEmpty()
        .allMatch(
            block -> examples.indexOf(block.replaceAll("\\s+", "")) >= 0,
            "is in the shop or bookings example");
  }
}
