package alone;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ensuite.Test;
import org.testcontainers.containers.GenericContainer;

class TestcontainersTest {
  @Test
  void namesTheArtifactThatIsMissing() {
    System.setProperty("ensuite.containers", "replace");
    assertThatThrownBy(new GenericContainer<>("redis:7")::start)
        .rootCause()
        .hasMessageContaining("suite-helpers-postgres, -mariadb, -redis");
  }
}
