package faults;

import dev.ensuite.AfterSuite;
import dev.ensuite.Test;
import dev.ensuite.TestScope;

class HiddenTeardownTest {
  AfterSuite broken = (ctx, t) -> t.check(() -> t.failed());

  @Test
  void flaky(TestScope t) {
    t.check(() -> !Once.first(t));
  }
}
