package faults;

import dev.ensuite.AfterSuite;
import dev.ensuite.Test;

class TeardownTest {
  AfterSuite broken = (ctx, t) -> t.error("lasting");

  @Test
  void one() {}
}
