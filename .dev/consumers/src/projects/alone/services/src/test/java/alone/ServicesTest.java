package alone;

import dev.ensuite.Test;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.services.Command;

class ServicesTest {
  Command program = Command.of("sh", "-c", "echo ready; sleep 600").readyOnLog("ready");

  @Test
  void works(TestScope t) {
    t.check(program::isHealthy);
  }
}
