package example.consumers;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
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
          "boot.autoconfigure.flyway",
          "boot.flyway.autoconfigure",
          "boot.web.client",
          "boot.restclient",
          "boot.autoconfigure.r2dbc",
          "boot.r2dbc.autoconfigure",
          "static class Ways ",
          "@org.springframework.boot.resttestclient.autoconfigure.AutoConfigureTestRestTemplate"
              + " @org.springframework.boot.webtestclient.autoconfigure.AutoConfigureWebTestClient"
              + " static class Ways ");

  private static final Map<String, String> BEFORE_3_4 =
      Map.of(
          "test.context.bean.override.mockito.MockitoBean",
          "boot.test.mock.mockito.MockBean",
          "@MockitoBean",
          "@MockBean",
          "test.context.bean.override.mockito.MockitoSpyBean",
          "boot.test.mock.mockito.SpyBean",
          "@MockitoSpyBean",
          "@SpyBean");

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

  @ParameterizedTest
  @ValueSource(strings = {"3.3.1", BOOT_4})
  void theSandboxsOwnTestsPassOnBoot(String version, @TempDir Path dir) throws Exception {
    boolean isFour = version.startsWith("4");
    Project project = onBoot(version, dir);
    Project.copy("../../../../suite-helpers/spring/src/test", dir.resolve("src/test"));
    try (Stream<Path> files = Files.walk(dir.resolve("src/test"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        String text = Files.readString(file);
        for (Map.Entry<String, String> move : (isFour ? MOVES : BEFORE_3_4).entrySet()) {
          text = text.replace(move.getKey(), move.getValue());
        }
        Files.writeString(file, text);
      }
    }
    Files.delete(dir.resolve("src/test/java/example/bookings/RunningApp.java"));
    Files.delete(dir.resolve("src/test/java/example/bookings/ManagedVersionsTest.java"));

    Build build =
        project.maven(
            "test",
            isFour ? "-Pboot-4,sandbox,sandbox-4" : "-Psandbox,sandbox-3",
            "-DexcludedGroups=crowd");

    assertThat(build.assertGreen().cases()).hasSizeGreaterThan(15);
  }

  @Test
  void surefiresOrderIsKeptOnlyIfTheUserChoseIt(@TempDir Path dir) throws Exception {
    Project project = onBoot("3.5.16", dir);
    Sources.delete(dir.resolve("src"));
    Path tests = Files.createDirectories(dir.resolve("src/test/java"));
    for (int i = 0; i < 8; i++) {
      Files.writeString(
          tests.resolve("N" + i + "Test.java"),
          """
          @dev.ensuite.helpers.spring.Sandbox
          @org.springframework.boot.test.context.SpringBootTest(classes = Object.class, properties = "side=%2$d")
          class N%1$dTest {
            @org.junit.jupiter.api.Test void prints() { System.out.println("on side %2$d"); }
          }
          """
              .formatted(i, i % 2));
    }
    assertThat(sides(project.maven("test"))).isIn("00001111", "11110000");

    Path pom = dir.resolve("pom.xml");
    String chosen =
        "<build><plugins><plugin><artifactId>maven-surefire-plugin</artifactId><configuration>"
            + "<runOrder>alphabetical</runOrder></configuration></plugin></plugins></build>$0";
    Files.writeString(pom, Files.readString(pom).replaceFirst("</project>", chosen));
    assertThat(sides(project.maven("test"))).isEqualTo("01010101");
  }

  private static String sides(Build build) {
    return Pattern.compile("on side (\\d)")
        .matcher(build.assertGreen().log())
        .results()
        .map(side -> side.group(1))
        .collect(Collectors.joining());
  }

  @ParameterizedTest
  @ValueSource(strings = {"2.7.18", "3.2.12"})
  void anOlderBootIsNamedAndOtherTestsStillRun(String version, @TempDir Path dir) throws Exception {
    Project project = Project.copy("old-boot", dir);
    Files.writeString(
        dir.resolve("pom.xml"), Files.readString(dir.resolve("pom.xml")).replace("BOOT", version));
    Build build = project.maven("test", "-Densuite.sandbox=all").assertRed();
    assertThat(build.cases())
        .extracting(test -> test.suite() + "=" + test.status())
        .containsExactlyInAnyOrder(
            "PlainTest=passed", "AnnotatedTest=error", "UnannotatedTest=error");
    assertThat(build.log())
        .contains("This is Spring Boot " + version)
        .doesNotContain("NoClassDefFoundError", "NoSuchMethodError");
  }
}
