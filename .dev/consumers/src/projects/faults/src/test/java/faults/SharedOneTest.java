package faults;

import dev.ensuite.Shared;
import dev.ensuite.Test;

class SharedOneTest {
  @Shared Server server;

  @Test
  void one() {}
}
