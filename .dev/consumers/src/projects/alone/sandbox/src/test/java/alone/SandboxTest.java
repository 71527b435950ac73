package alone;

import dev.ensuite.Test;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.sandbox.Lane;
import dev.ensuite.helpers.sandbox.LaneUser;
import dev.ensuite.helpers.sandbox.SandboxApplication;
import dev.ensuite.helpers.sandbox.SandboxService;
import java.util.List;
import java.util.Set;

class SandboxTest {
  record Empty(List<SandboxService> services) implements SandboxApplication {
    @Override
    public AutoCloseable start(Lane lane) {
      return () -> {};
    }
  }

  @Test
  void works(TestScope t) {
    TestScope run = t.parent().orElseThrow().parent().orElseThrow();
    LaneUser user = new LaneUser(run, new Empty(List.of()), null, null, Set.of());
    t.cleanup(user::release);
    t.check(user.take()::isServing);
  }
}
