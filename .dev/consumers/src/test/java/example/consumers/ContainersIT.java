package example.consumers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The tests of containers on Testcontainers 1.21 and Boot 3.4, and then on a real engine. */
@Tag("matrix")
class ContainersIT {
  private static final int NO_ENGINE = 77;
  private static final String ON_ENGINE =
      "bash engine/run \"$MAVEN/bin/mvn\" -B -o -gs \"$SETTINGS\" -Dmaven.repo.local=\"$STAGED\""
          + " -Densuite.version=\"$VERSION\" \"$@\"";

  @Test
  void theyPassServedAndOnARealEngine(@TempDir Path dir) throws Exception {
    Project project = Project.copy("containers", dir);
    Project.copy("../../../../suite-helpers/testcontainers/src/test", dir.resolve("src/test"));
    Path home = Files.createDirectory(dir.resolve("home"));
    Build served = project.maven("test", "-DargLine=-XX:TieredStopAtLevel=1 -Duser.home=" + home);
    assertThat(served.assertGreen().cases())
        .hasSizeGreaterThan(12)
        .allMatch(test -> test.status().equals("passed"));
    assertThat(home).isEmptyDirectory();

    Files.copy(
        Path.of("../../suite-examples/shop/src/test/java/example/shop/ContainersTest.java"),
        dir.resolve("src/test/java/ContainersTest.java"));
    Build real =
        project.shell(
            ON_ENGINE,
            "test",
            "-Dtest=OnContainersTest,ContainersTest#aContainer",
            "-Densuite.containers=auto",
            "-Dexamples.docker",
            "-Dapi.version=1.41");
    assumeTrue(real.exitCode() != NO_ENGINE, "no container can run here");
    assertThat(real.assertGreen().cases())
        .hasSize(10)
        .allMatch(test -> test.status().equals("passed"));
    assertThat(real.log()).doesNotContain("is served by");
  }
}
