package example.consumers;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ArtifactsIT {
  @Test
  void eachArtifactWorksAsTheOnlyDependency(@TempDir Path dir) throws Exception {
    Build build = Project.copy("alone", dir).maven("test").assertGreen();

    assertThat(build.cases())
        .hasSameSizeAs(Api.jars())
        .allMatch(test -> test.status().equals("passed"));
  }

  @Test
  void aBridgedClassesOwnFailureIsRedWithRerunsToo(@TempDir Path dir) throws Exception {
    Build build =
        Project.copy("alone", dir)
            .maven(
                "test",
                "-pl",
                "jupiter",
                "-Dtest=SoftFailureCheck",
                "-Dsurefire.rerunFailingTestsCount=1");

    assertThat(build.assertRed().log()).contains("soft, at the end");
  }
}
