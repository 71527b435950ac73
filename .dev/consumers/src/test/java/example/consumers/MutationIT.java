package example.consumers;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** PIT must find, for each mutant, the test that kills it. */
@Tag("matrix")
class MutationIT {
  @Test
  void parallelTestsKillTheirMutants(@TempDir Path dir) throws Exception {
    Build build =
        Project.copy("mutated", dir).maven("test-compile", "pitest:mutationCoverage").assertGreen();
    assertThat(build.log()).contains("Generated 10 mutations Killed 8", "no coverage 0");
  }
}
