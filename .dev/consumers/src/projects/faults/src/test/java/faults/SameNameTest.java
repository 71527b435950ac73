package faults;

import dev.ensuite.Test;
import dev.ensuite.TestGroup;

class SameNameTest {
  @Test
  void table(TestGroup t) {
    t.run("case", s -> s.error("lasting"));
    t.run("case", s -> {});
    t.run("a/b", s -> s.error("lasting"));
    t.group("a", g -> g.run("b", s -> {}));
  }
}
