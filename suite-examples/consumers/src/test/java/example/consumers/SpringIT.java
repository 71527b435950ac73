package example.consumers;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The bookings example under Spring Boot's own parents, with the versions that they manage. */
class SpringIT {
  @ParameterizedTest
  @ValueSource(strings = {"3.5.16", "4.2.0"})
  void theExamplePassesOnBoot(String version, @TempDir Path dir) throws Exception {
    Project project = Project.copy("spring", dir);
    Project.copy("../../../bookings/src", dir.resolve("src"));
    Path pom = dir.resolve("pom.xml");
    Files.writeString(pom, Files.readString(pom).replace("BOOT", version));

    Build build =
        project.maven("test", "-Drounds=2", (version.startsWith("4") ? "-P" : "-P!") + "boot-4");

    build
        .assertGreen()
        .assertCases(
            "ManagedVersionsTest.work(TestScope)=passed",
            "BookingsApiTest.aDeclinedCardKeepsTheRoomFree=passed",
            "BookingsApiTest.theLastRoomIsBookedOnce/round 0=passed",
            "BookingsApiTest.theLastRoomIsBookedOnce/round 1=passed",
            "RepositoriesTest.eachSeesOnlyItsOwnCommits/round 0=passed",
            "RepositoriesTest.eachSeesOnlyItsOwnCommits/round 1=passed");
  }
}
