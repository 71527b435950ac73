package faults;

import dev.ensuite.Test;
import dev.ensuite.TestGroup;

abstract class Inherited {
  @Test
  void table(TestGroup t) {
    t.run("good", s -> {});
    t.parallelGroup(
        "nested",
        g -> {
          g.parallel("bad", s -> s.error("lasting"));
          g.parallel("good", s -> {});
        });
  }
}
