package example.consumers;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Spring Boot's own parents, with the versions that they manage. */
@Tag("matrix")
class SpringIT {
  private static final String BOOT_4 = "4.2.0";

  /** What Boot 4 has moved, or wants asked for. */
  private static final Map<String, String> MOVES =
      Map.of(
          "boot.test.autoconfigure.orm.jpa",
          "boot.data.jpa.test.autoconfigure",
          "boot.test.autoconfigure.jdbc",
          "boot.jdbc.test.autoconfigure",
          "boot.test.autoconfigure.web.servlet",
          "boot.webmvc.test.autoconfigure",
          "boot.test.web.client",
          "boot.resttestclient",
          "boot.web.client",
          "boot.restclient",
          "boot.autoconfigure.r2dbc",
          "boot.r2dbc.autoconfigure",
          "static class Ways ",
          "@org.springframework.boot.resttestclient.autoconfigure.AutoConfigureTestRestTemplate"
              + " @org.springframework.boot.webtestclient.autoconfigure.AutoConfigureWebTestClient"
              + " static class Ways ");

  private static Project onBoot(String version, Path dir) throws IOException {
    Project project = Project.copy("spring", dir);
    Path pom = dir.resolve("pom.xml");
    Files.writeString(pom, Files.readString(pom).replace("BOOT", version));
    return project;
  }

  @ParameterizedTest
  @ValueSource(strings = {"3.5.16", BOOT_4})
  void theExamplePassesOnBoot(String version, @TempDir Path dir) throws Exception {
    Project project = onBoot(version, dir);
    Project.copy("../../../../suite-examples/bookings/src", dir.resolve("src"));

    Build build =
        project.maven("test", "-Drounds=2", (version.startsWith("4") ? "-P" : "-P!") + "boot-4");

    assertThat(build.assertGreen().cases())
        .hasSize(9)
        .allMatch(test -> test.status().equals("passed"));
  }

  @Test
  void theSandboxsOwnTestsPassOnBoot4(@TempDir Path dir) throws Exception {
    Project project = onBoot(BOOT_4, dir);
    Project.copy("../../../../suite-helpers/spring/src/test", dir.resolve("src/test"));
    try (Stream<Path> files = Files.walk(dir.resolve("src/test"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        String text = Files.readString(file);
        for (Map.Entry<String, String> move : MOVES.entrySet()) {
          text = text.replace(move.getKey(), move.getValue());
        }
        Files.writeString(file, text);
      }
    }
    Files.delete(dir.resolve("src/test/java/example/bookings/RunningApp.java"));
    Files.delete(dir.resolve("src/test/java/example/bookings/ManagedVersionsTest.java"));

    Build build = project.maven("test", "-Pboot-4,sandbox", "-DexcludedGroups=crowd");

    assertThat(build.assertGreen().cases()).hasSizeGreaterThan(15);
  }
}
