package faults;

import dev.ensuite.BeforeSuite;
import dev.ensuite.Test;
import dev.ensuite.TestScope;

class HiddenTestTest {
  BeforeSuite flaky =
      (ctx, t) -> {
        if (Once.first(t)) {
          throw t.fatal("first time only");
        }
        return ctx;
      };

  @Test
  void broken(TestScope t) {
    t.error("lasting");
  }

  @Test
  void good() {}
}
