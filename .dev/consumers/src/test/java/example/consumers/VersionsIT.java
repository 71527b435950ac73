package example.consumers;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The other versions and build set-ups that users bring. */
@Tag("matrix")
class VersionsIT {
  @TempDir Path dir;

  private static String[] nested(String suite, String... more) {
    return Stream.concat(
            Stream.of(
                    ".table/good=passed", ".table/nested/bad=failure", ".table/nested/good=passed")
                .map(test -> suite + test),
            Stream.of(more))
        .toArray(String[]::new);
  }

  @Test
  void platform112() throws Exception {
    Build build =
        Project.copy("faults", dir)
            .maven(
                "test",
                "-X",
                "-Pplatform-1.12",
                "-Dtest=NestedTest,SharedOneTest,SharedTwoTest,ScanTest",
                "-Dsurefire.rerunFailingTestsCount=1");
    build
        .assertRed()
        .assertCases(
            nested(
                "NestedTest",
                "SharedOneTest.one=passed",
                "SharedTwoTest.one=passed",
                "ScanTest.findsSuitesInAPackage=passed"));
    assertThat(build.log())
        .contains("junit-platform-launcher-1.12.2.jar")
        .doesNotContain("junit-platform-engine-6");
    assertThat(Files.readAllLines(dir.resolve("events"))).hasSize(2);
  }

  @Test
  void classGraph5() throws Exception {
    Project.copy("faults", dir)
        .maven("test", "-Pclassgraph-5", "-Dtest=ScanTest")
        .assertGreen()
        .assertCases("ScanTest.findsSuitesInAPackage=passed");
    assertThat(Files.readString(Build.reports(dir).get(0))).contains("classgraph-5.0.2.jar");
  }

  @Test
  void aModuleInfo() throws Exception {
    Project.copy("modular", dir)
        .maven("test")
        .assertGreen()
        .assertCases(
            "PricesTest.works/in a named module=passed",
            "PricesTest.works/with a private helper=passed");
  }

  @Test
  void failsafe() throws Exception {
    Build build =
        Project.copy("faults", dir)
            .maven("test-compile", "failsafe:integration-test", "failsafe:verify");
    assertThat(build.assertRed().assertCases(nested("NestedIT")).log())
        .contains("Rerun: mvn verify -Dit.test=NestedIT -Densuite.run=NestedIT/table/nested/bad");
  }

  @Test
  void java25() throws Exception {
    Optional<Path> home = java25Home();
    Assumptions.assumeTrue(home.isPresent(), "Java 25 is not installed; set JAVA_25_HOME");
    Build build =
        Project.copy("faults", dir)
            .maven(
                "test",
                "-Djvm=" + home.get().resolve("bin/java"),
                "-Dtest=NestedTest,ChattyTest#serial,ScanTest");
    build
        .assertRed()
        .assertCases(
            nested(
                "NestedTest", "ChattyTest.serial=passed", "ScanTest.findsSuitesInAPackage=passed"));
    assertThat(build.cases())
        .filteredOn(test -> test.name().equals("serial"))
        .allMatch(test -> test.output().lines().count() == 3);
    assertThat(Files.readString(Build.reports(dir).get(0)))
        .contains("\"java.specification.version\" value=\"25\"");
  }

  /** Named by JAVA_25_HOME, or installed beside the running Java. */
  static Optional<Path> java25Home() throws IOException {
    if (System.getenv("JAVA_25_HOME") != null) {
      return Optional.of(Path.of(System.getenv("JAVA_25_HOME")));
    }
    try (Stream<Path> homes = Files.list(Path.of(System.getProperty("java.home")).getParent())) {
      return homes
          .filter(
              home ->
                  home.getFileName().toString().matches("\\D*25\\b.*")
                      && Files.exists(home.resolve("bin/java")))
          .findFirst();
    }
  }
}
