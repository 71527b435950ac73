package faults;

import dev.ensuite.BeforeSuite;
import dev.ensuite.Test;
import dev.ensuite.TestGroup;

class SetUpTest {
  BeforeSuite broken =
      (ctx, t) -> {
        throw t.fatal("lasting");
      };

  @Test
  void one() {}

  @Test
  void table(TestGroup t) {}
}
