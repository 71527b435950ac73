package alone;

import dev.ensuite.Test;
import dev.ensuite.TestScope;
import java.nio.file.Files;

class EngineTest {
  @Test
  void works(TestScope t) {
    t.check(() -> Files.isDirectory(t.tempDir()));
  }
}
