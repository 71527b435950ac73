package example.consumers;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ShardsIT {
  @Test
  void forksShareAReportThatThenDividesTheSuites(@TempDir Path dir) throws Exception {
    Project project = Project.copy("faults", dir);
    String suites = "-Dtest=SharedOneTest,SharedTwoTest,SharedThreeTest";
    Build whole =
        project.maven("test", suites, "-DforkCount=2", "-Densuite.report=first").assertGreen();
    assertThat(Files.readString(dir.resolve("first/index.html")))
        .contains("faults.SharedOneTest", "faults.SharedTwoTest", "faults.SharedThreeTest");

    List<Build.Case> ran = new ArrayList<>();
    for (int shard = 1; shard <= 2; shard++) {
      Build build =
          project
              .maven(
                  "test",
                  suites,
                  "-DforkCount=" + shard,
                  "-Densuite.shard=" + shard + "/2",
                  "-Densuite.timings=first")
              .assertGreen();
      assertThat(build.cases()).isNotEmpty();
      ran.addAll(build.cases());
    }
    assertThat(ran)
        .map(test -> test.suite() + test.name())
        .containsExactlyInAnyOrderElementsOf(
            whole.cases().stream().map(test -> test.suite() + test.name()).toList());
  }
}
