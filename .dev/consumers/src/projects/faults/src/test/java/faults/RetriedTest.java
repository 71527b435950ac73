package faults;

import dev.ensuite.Test;
import dev.ensuite.TestScope;

class RetriedTest {
  int calls;

  @Test(retries = 1)
  void flaky(TestScope t) {
    t.check(() -> ++calls == 2);
  }

  @Test(fails = "not built yet")
  void known(TestScope t) {
    t.error("as expected");
  }
}
