package example.consumers;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What Gradle makes of the engine's events. */
@Tag("matrix")
class GradleIT {
  private static Project faults;

  @BeforeAll
  static void copy(@TempDir Path dir) throws Exception {
    Assumptions.assumeTrue(System.getenv("GRADLE_HOME") != null, "GRADLE_HOME names no Gradle");
    faults = Project.copy("faults", dir);
  }

  @AfterAll
  static void stopTheDaemon() throws Exception {
    if (faults != null) {
      faults.shell("gradle --stop");
    }
  }

  @Test
  void subtestsStayApartAndThePrintedCommandRerunsOne() throws Exception {
    Build build = faults.shell("gradle test --tests NestedTest --tests GroupTest");
    assertThat(build.assertRed().outcomes())
        .containsExactlyInAnyOrder(
            "NestedTest.table/good=passed",
            "NestedTest.table/nested/bad=failure",
            "NestedTest.table/nested/good=passed",
            "GroupTest.fails/good=passed",
            "GroupTest.fails/(group)=failure",
            "GroupTest.skips/(group)=skipped");
    assertThat(faults.shell(rerun("test", "NestedTest")).assertRed().outcomes())
        .containsExactly("NestedTest.table/nested/bad=failure");
  }

  @Test
  void theCommandNamesTheRunningTask() throws Exception {
    faults.shell("gradle slowTest --tests SameNameTest").assertRed();
    assertThat(rerun("slowTest", "SameNameTest")).startsWith("gradle slowTest --tests ");
  }

  private static String rerun(String task, String suite) throws Exception {
    return Files.readString(
            faults.dir().resolve("build/test-results/" + task + "/TEST-faults." + suite + ".xml"))
        .replaceFirst("(?s).*?Rerun: ([^\n]*).*", "$1");
  }

  @Test
  void aSharedHelperThatFailsToStopIsAFailureWithItsCause() throws Exception {
    Files.deleteIfExists(faults.dir().resolve("events"));
    Build build = faults.shell("gradle test --tests 'Shared*' --tests JupiterTest -DstopFails=yes");
    assertThat(build.assertRed().outcomes())
        .contains("Shared.(run)=failure", "JupiterTest.jupiter()=passed")
        .hasSize(5);
    assertThat(faults.dir().resolve("build/test-results/test/TEST-dev.ensuite.Shared.xml"))
        .content()
        .contains("the server will not stop");
    assertThat(Files.readAllLines(faults.dir().resolve("events"))).hasSize(2);
  }

  @Test
  void theReadmesSnippetRunsItsSample(@TempDir Path dir) throws Exception {
    DocsIT.saveSamples(dir);
    Files.delete(dir.resolve("src/test/java/HelpersTest.java"));
    Files.writeString(dir.resolve("build.gradle"), DocsIT.readme("groovy"));
    assertThat(new Project(dir).shell("gradle test").assertGreen().outcomes())
        .containsExactlyInAnyOrder("NotesTest.savesANote=passed", "NotesTest.startsEmpty=passed");
  }

  @Test
  void theManualsTaskWatches(@TempDir Path dir) throws Exception {
    DocsIT.saveSamples(dir);
    Files.delete(dir.resolve("src/test/java/HelpersTest.java"));
    Files.writeString(
        dir.resolve("build.gradle"), DocsIT.readme("groovy") + DocsIT.manual("watch", "groovy"));
    try (Watching watch = new Watching(new Project(dir).launcher("gradle -q watch"))) {
      assertThat(watch.nextRun()).contains("2 passed, 0 failed");
      Files.writeString(
          dir.resolve("build/resources/main/db/migration/V2__seed.sql"),
          "INSERT INTO notes (body) VALUES ('old');");
      assertThat(watch.nextRun()).contains("0 passed, 2 failed");
      watch.press("q");
      assertThat(watch.exitCode()).isNotZero();
    }
  }
}
