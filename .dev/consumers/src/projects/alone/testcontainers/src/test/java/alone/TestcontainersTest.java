package alone;

import dev.ensuite.Test;
import org.testcontainers.containers.GenericContainer;

class TestcontainersTest {
  @Test
  void namesTheArtifactThatIsMissing() {
    System.setProperty("ensuite.containers", "replace");
    try {
      new GenericContainer<>("redis:7").start();
    } catch (RuntimeException e) {
      for (Throwable cause = e; cause != null; cause = cause.getCause()) {
        if (cause.getMessage().contains("-mariadb, -redis")) {
          return;
        }
      }
      throw e;
    }
    throw new AssertionError("It started.");
  }
}
