package faults;

import dev.ensuite.Test;
import dev.ensuite.TestGroup;

class GroupTest {
  @Test
  void fails(TestGroup t) {
    t.run("good", s -> {});
    t.error("lasting");
  }

  @Test
  void skips(TestGroup t) {
    throw t.skip("not today");
  }
}
