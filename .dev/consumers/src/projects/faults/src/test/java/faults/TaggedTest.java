package faults;

import dev.ensuite.Test;
import dev.ensuite.TestGroup;

class TaggedTest {
  @Test(tags = "slow")
  void slow(TestGroup t) {
    t.run("it's ${x} \"a/b\" *", s -> s.error("lasting"));
    t.run("other", s -> {});
  }

  @Test(tags = "fast")
  void fast() {}
}
